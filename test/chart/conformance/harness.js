// Runs charts in one language, and compares each trace with the interpreter's.
import { join } from "node:path";
import { execute, generate } from "../../support/languages.js";
import { ROOT, edit, read, scratch, write } from "../../support/scratch.js";
import { splitChart } from "../split.js";
import { randomChart, randomScript } from "./charts.js";
import { runReference } from "./reference.js";

const DRIVERS = join(ROOT, "test/chart/conformance/drivers");

/** How each language reads a state's flag and a lane from a status `it`, and makes a chart's subject. */
const GLUE = {
  swift: {
    flag: (name) => `it.is${name}`,
    lane: (name) => `it.${name}`,
    subject: (name) => `${name}Subject.init`,
  },
  kotlin: {
    flag: (name) => `it.is${name}`,
    lane: (name) => `it.${name}`,
    subject: (name) => `::${name}Subject`,
  },
  java: {
    flag: (name) => `it.is${name}()`,
    lane: (name) => `it.get${name[0].toUpperCase()}${name.slice(1)}()`,
    subject: (name) => `${name}Subject::new`,
  },
  ts: {
    flag: (name) => `it.is${name}`,
    lane: (name) => `it.${name}`,
    subject: (name) => `make${name}`,
  },
  python: {
    flag: (name) => `it.is_${name.toLowerCase()}`,
    lane: (name) => `it.${name}`,
    subject: (name) => `${name}Subject`,
  },
};

/** Both forms of the code run, in one program. Most charts share their support code, which compiles quicker. */
const sharesSupport = (index) => index % 3 > 0;

/** One chart in five has its types, its constants and its pure funcs in other files. */
const isSplit = (index) => index % 5 === 2;

/** A driver has lines between `BEGIN EACH` and `END EACH`, which are repeated for each chart. */
function driverFor(language, charts) {
  const { flag, lane, subject } = GLUE[language.name];
  const each = (_, lines) =>
    charts
      .map(({ name, states, lanes }, index) =>
        lines
          // The charts that share their support code have one clock type, which Swift takes only once.
          .replace("CLOCK", sharesSupport(index) && index > 1 ? "" : ", Xyz.Clock")
          .replaceAll("Xyz.Item", isSplit(index) ? "XyzTypes.Item" : "Xyz.Item")
          .replaceAll("Xyz.Color", isSplit(index) ? "XyzEnums.Color" : "Xyz.Color")
          .replaceAll("Xyz", name)
          .replace("FLAGS", states.map(flag).join(", "))
          .replace("LANES", lanes.map(lane).join(", ")),
      )
      .join("");
  return read(DRIVERS, `${language.main}.txt`)
    .replace(/^.*BEGIN EACH\n([^]*?)^.*END EACH\n/gm, each)
    .replace("SUBJECTS", charts.map(({ name }) => subject(name)).join(", "));
}

/** A chart, and the steps to run it by. */
export const randomCase = (seed) => ({ chart: randomChart(seed), steps: randomScript(seed) });

const references = new Map();

/** The interpreter is slow, and its run is the same for all languages whose hosts can throw. */
export function referenceRun({ chart, steps }, hostThrows) {
  const key = `${chart.name} ${hostThrows}`;
  if (!references.has(key)) references.set(key, runReference(chart, steps, hostThrows));
  return references.get(key);
}

/** Whether the host's task is called before `send` returns. In Kotlin that is up to the dispatcher. */
const TASK_TIMINGS = {
  swift: ["later"],
  kotlin: ["later", "at-once"],
  java: ["at-once"],
  ts: ["at-once"],
  python: ["later"],
};

/** There, the tasks that are still wanted at the end of a step begin then, and the others never do. */
function withTasksBegunLater(trace) {
  return trace
    .filter((line) => !line.startsWith("begin "))
    .join("\n")
    .replace(/(?:^run .*\n)+/gm, (lines) => lines.replace(/^run /gm, "begin ") + lines)
    .split("\n");
}

function firstDifference(expected, actual) {
  const at = [...expected, ""].findIndex((line, position) => line !== actual[position]);
  if (at < 0) return undefined;
  const before = expected.slice(Math.max(0, at - 15), at);
  return [...before, `expected: ${expected[at]}`, `actual:   ${actual[at]}`].join("\n");
}

/** The first difference from the interpreter, or undefined. `fault` is a text of the generated code, and what replaces it. */
export async function findDifference(t, language, cases, fault) {
  const charts = cases.map(({ chart }) => chart);
  const runs = await Promise.all(
    cases.map((each) => referenceRun(each, language.name !== "swift")),
  );
  const folder = scratch(t, {
    "script.txt": runs.map(({ script }) => ["next", ...script].join("\n")).join("\n"),
  });
  for (const flags of [[], ["--support=shared"]]) {
    const sources = {};
    for (const [index, { name, source }] of charts.entries())
      if (sharesSupport(index) === flags.length > 0)
        Object.assign(
          sources,
          isSplit(index) ? await splitChart(name, source) : { [`${name}.sm`]: source },
        );
    await generate(language, folder, sources, ...flags);
  }
  for (const { name } of fault ? [...charts, { name: "WhipSupport" }] : [])
    if (read(folder, name + language.extension).includes(fault[0]))
      edit(folder, name + language.extension, ...fault);
  write(folder, { [language.main]: driverFor(language, charts) });
  const program = await language.build(folder);
  for (const timing of TASK_TIMINGS[language.name]) {
    const printed = (await execute(folder, program, timing)).split("next\n").slice(1);
    for (const [index, { trace }] of runs.entries()) {
      const expected = timing === "later" ? withTasksBegunLater(trace) : trace;
      const difference = firstDifference(expected, (printed[index] ?? "").split("\n"));
      if (difference) return `${charts[index].source}\nTasks begin ${timing}.\n${difference}`;
    }
  }
  return undefined;
}
