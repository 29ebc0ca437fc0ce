// FUZZ_SEEDS=0-999999 runs a million.
import test from "ava";
import ts from "typescript";
import { allParts, parameterTypes } from "../../build/classic/model/machine.js";
import { numberType } from "../../build/classic/model/numbers.js";
import { readSource } from "../../build/compiler/read.js";
import { randomMachine } from "./conformance/machines.js";
import { must } from "../support/run.js";
import { ROOT, read, scratch, write } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";
import { SAMPLES, checkMutant, checkRoundTrip, mutant } from "./mutations.js";

const [FIRST, LAST] = (process.env.FUZZ_SEEDS ?? "0-3999").split("-").map(Number);

test.serial(
  "a mutated source prints back, and ends in code or in a diagnostic with a place",
  async (t) => {
    t.timeout(4 * 3600_000);
    let accepted = 0;
    for (let seed = FIRST; seed <= LAST; seed++) {
      const source = mutant(seed);
      try {
        if (await checkMutant(source)) accepted++;
      } catch (thrown) {
        return t.fail(`Seed ${seed}: ${thrown.stack}\n${source.text}`);
      }
    }
    t.log(`${accepted} of ${LAST - FIRST + 1} were accepted`);
    t.true(accepted > (LAST - FIRST) / 20);
  },
);

/** What passes through to the code unchecked: the host's words and types, properties, and numbers of one language. */
function passedThrough(machine) {
  return [
    ...allParts(machine).flatMap((part) => {
      if (part.kind === "number") return numberType(part.text) ? [] : part.text;
      return part.kind === "reference" && part.root !== "impl" ? part.path : [];
    }),
    ...parameterTypes(machine).flatMap(({ type }) => (type.kind === "host" ? type.name : [])),
    ...machine.properties.map((property) => `${property.type.name} = ${property.default}`),
  ];
}

/** The files of accepted mutants that pass nothing through but what the samples do. */
async function* renderedAs(format, count) {
  const samples = await Promise.all(SAMPLES.map(({ path, text }) => readSource(path, text)));
  const known = new Set(samples.flatMap(({ machine }) => passedThrough(machine)));
  for (let seed = 0; count > 0; seed++) {
    const { machine, rendered } = (await checkMutant(mutant(seed))) ?? {};
    const files = rendered?.[format] ?? [];
    if (files.length === 0 || !passedThrough(machine).every((word) => known.has(word))) continue;
    count--;
    yield* files.map(({ path, content }) => ({ path: `${seed}/${path}`, content }));
  }
}

async function folderOf(t, format, count) {
  const [folder, paths] = [scratch(t), []];
  for await (const { path, content } of renderedAs(format, count)) {
    write(folder, { [path]: content });
    paths.push(path);
  }
  return [folder, paths];
}

// A mutant's hosts and types do not exist, so each compiler only parses.
test("TypeScript parses what mutants render", async (t) => {
  for await (const { path, content } of renderedAs("ts", 150))
    t.deepEqual(
      ts
        .createSourceFile(path, content, ts.ScriptTarget.Latest)
        .parseDiagnostics.map(({ messageText }) => messageText),
      [],
      path,
    );
});

testWith("python3")("Python parses what mutants render", async (t) => {
  const [folder, paths] = await folderOf(t, "python", 150);
  await t.notThrowsAsync(must(folder, "python3", ["-W", "error", "-m", "py_compile", ...paths]));
});

testWith("javac")("Java parses what mutants render", async (t) => {
  const [folder, paths] = await folderOf(t, "java", 150);
  write(folder, { "sources.txt": paths.join("\n") });
  const onlyParse = [
    "-proc:none",
    "-XDshould-stop.ifError=PARSE",
    "-XDshould-stop.ifNoError=PARSE",
  ];
  await t.notThrowsAsync(must(folder, "javac", [...onlyParse, "@sources.txt"]));
});

testWith("swiftc")("Swift parses what mutants render", async (t) => {
  const [folder, paths] = await folderOf(t, "swift", 150);
  await t.notThrowsAsync(must(folder, "swiftc", ["-frontend", "-parse", ...paths]));
});

test("every encoding, line end and comment comes back byte for byte", (t) => {
  const commented = randomMachine(1).source.replace(/ (?=[{[])/g, " /* é */\u00A0");
  for (const text of [
    commented,
    `${read(ROOT, "examples/classic/login.sm")}// no line end`,
    "",
    "/* open",
  ]) {
    const mixed = text.replace(/\n/g, (_, at) => ["\n", "\r\n", "\r\r\n"][at % 3]);
    const wide = Buffer.from(`\uFEFF${mixed}`, "utf16le");
    for (const bytes of [
      Buffer.from(text),
      Buffer.from(`\uFEFF\uFEFF${mixed}\x1A`),
      wide,
      Buffer.from(wide).swap16(),
    ])
      t.notThrows(() => checkRoundTrip(bytes));
  }
});
