// A language joins with an entry in ../support/languages.js, a line in PROFILES and a file in drivers/.
import { execute, generate } from "../../support/languages.js";
import { ROOT, read, write } from "../../support/scratch.js";
import { EXPRESSIONS } from "./expressions.js";
import { randomMachine, randomScript } from "./machines.js";
import { referenceTrace } from "./reference.js";

/** The ways in which languages may differ. */
const SWIFT = { startsItself: false, throws: false, hasData: false };
const JAVA = { startsItself: true, throws: true, hasData: true };
export const PROFILES = {
  swift: SWIFT,
  kotlin: { ...SWIFT, throws: true },
  java: JAVA,
  ts: JAVA,
  python: JAVA,
};

export const MACHINE_COUNT = Number(process.env.WHIP_TEST_MACHINES ?? (process.env.CI ? 30 : 20));

export function machinesUpTo(count) {
  return [EXPRESSIONS, ...Array.from({ length: count }, (_, seed) => randomMachine(seed))];
}

/**
 * In a driver, the lines from `each machine` to `end` stand once for each machine, with its name for
 * `Xyz`. A comment `file NAME: TEXT` makes a file of one line.
 */
function driverFor(language, machines) {
  const text = read(ROOT, "test/classic/conformance/drivers", language.main);
  return text.replace(/^ *(?:\/\/|#) each machine\n([^]*?)^ *(?:\/\/|#) end\n/gm, (_, part) =>
    machines.map(({ name }) => part.replaceAll("Xyz", name)).join(""),
  );
}

/** Compiles the machines, and gives a function from scripts to their traces. `tamper` may change the generated files. */
export async function compile(language, folder, machines, tamper) {
  await generate(
    language,
    folder,
    Object.fromEntries(machines.map(({ name, source }) => [`${name}.sm`, source])),
  );
  tamper?.();
  const driver = driverFor(language, machines);
  write(folder, {
    [language.main]: driver,
    ...Object.fromEntries(
      [...driver.matchAll(/^\/\/ file (\S+): (.*)$/gm)].map((match) => match.slice(1)),
    ),
  });
  const command = await language.build(folder);
  return async (scripts) => {
    write(folder, { "script.txt": scripts.flat().join("\n") });
    const output = await execute(folder, command, "script.txt");
    return output
      .replace(/\n$/, "")
      .split(/\n(?=> machine )/)
      .map((trace) => trace.split("\n"));
  };
}

/** The scripts whose traces differ from the interpreter's, each cut to the lines around the first difference. */
export async function disagreements(language, machines, traceOf) {
  const profile = PROFILES[language.name];
  const kinds = ["common", "unstarted", "jumping", ...(profile.throws ? ["throwing"] : [])];
  const runs = machines.flatMap((machine) =>
    machine.script
      ? [{ machine, kind: "common", script: machine.script }]
      : kinds.map((kind) => ({ machine, kind, script: randomScript(machine, kind, profile) })),
  );
  const traces = await traceOf(runs.map(({ script }) => script));
  const found = [];
  for (const [index, { machine, kind, script }] of runs.entries()) {
    // For a common script, every language is held to the very same trace.
    const expected = await referenceTrace(machine.source, script, kind === "common" ? {} : profile);
    const actual = traces[index] ?? [];
    const at = [...expected, undefined].findIndex((line, number) => line !== actual[number]);
    const around = (trace) => trace.slice(Math.max(0, at - 6), at + 3);
    if (at >= 0)
      found.push({
        machine: machine.name,
        kind,
        expected: around(expected),
        actual: around(actual),
      });
  }
  return found;
}
