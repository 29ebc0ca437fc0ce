// Runs charts in one language, and compares each trace with the interpreter's.
import { join } from "node:path";
import { execute, generate } from "../../support/languages.js";
import { ROOT, edit, read, scratch, write } from "../../support/scratch.js";
import { splitChart } from "../split.js";
import { randomChart, randomFamily, randomScript } from "./charts.js";
import { shipped } from "./shipped.js";
import { CHILD_EVENTS, runReference } from "./reference.js";

const DRIVERS = join(ROOT, "test/chart/conformance/drivers");

const capital = (name) => name[0].toUpperCase() + name.slice(1);

/**
 * How each language reads a state's flag and a lane from a status `it`, and makes a chart's subject. `ofChild` reads
 * a test of a child's status, which is false if the child is not running. `event` wraps a child's event, or makes a plain one.
 * `inputs` are a family's, for its constructor.
 */
const GLUE = {
  swift: {
    flag: (name) => `it.is${name}`,
    lane: (name) => `it.${name}`,
    subject: (name) => `${name}Subject.init`,
    inputs: 'first: world.dice % 5, hidden: "h\\(world.dice)", ',
    // Swift takes minutes over a long list whose items have operators.
    ofChild: (child, test) =>
      `holds(${test
        .replace(/^holds\((.*)\)$/, "$1")
        .replace("it.", `it.${child}?.`)
        .replace(" > 1", ".isAboveOne")})`,
    event: (_, name, inner) => `.${name}${inner ? `(${inner})` : ""}`,
  },
  kotlin: {
    flag: (name) => `it.is${name}`,
    lane: (name) => `it.${name}`,
    subject: (name) => `::${name}Subject`,
    inputs: 'first = World.dice % 5, hidden = "h${World.dice}", clock = ',
    ofChild: (child, test) => `it.${child}?.let { ${test} } == true`,
    event: (chart, name, inner) => `${chart}.Event.${capital(name)}${inner ? `(${inner})` : ""}`,
  },
  java: {
    flag: (name) => `it.is${name}()`,
    lane: (name) => `it.get${capital(name)}()`,
    subject: (name) => `${name}Subject::new`,
    inputs: 'dice % 5, "h" + dice, ',
    ofChild: (child, test) =>
      `it.get${capital(child)}() != null && ${test.replaceAll("it.", `it.get${capital(child)}().`)}`,
    event: (chart, name, inner = "") => `new ${chart}.Event.${capital(name)}(${inner})`,
  },
  ts: {
    flag: (name) => `it.is${name}`,
    lane: (name) => `it.${name}`,
    subject: (name) => `make${name}`,
    inputs: "{ first: dice % 5, hidden: `h${dice}` }, ",
    ofChild: (child, test) => `it.${child} !== null && ${test.replaceAll("it.", `it.${child}.`)}`,
    event: (_, name, inner) => `{ type: "${name}"${inner ? `, event: ${inner}` : ""} }`,
  },
  python: {
    flag: (name) => `it.is_${name.toLowerCase()}`,
    lane: (name) => `it.${name}`,
    subject: (name) => `${name}Subject`,
    inputs: 'first=world.dice % 5, hidden=f"h{world.dice}", ',
    ofChild: (child, test) =>
      `it.${child} is not None and ${test.replaceAll("it.", `it.${child}.`)}`,
    event: (chart, name, inner = "") =>
      `sys.modules["${chart}"].${chart}${capital(name)}Event(${inner})`,
  },
};

/** Both forms of the code run, in one program. Most charts share their support code, which compiles quicker. */
const sharesSupport = (index) => index % 3 > 0;

/** One chart in five has its types, its constants and its pure funcs in other files. */
const isSplit = (index, { flags = [] }) => index % 5 === 2 && flags.length === 0;

/** What a driver reads of a family's status, and the events that it sends to the children. */
function glueForChildren({ flag, lane, ofChild, event }, { name, flags = [] }) {
  const inside = (path, test) => path.reduceRight((inner, child) => ofChild(child, inner), test);
  const children = [...new Set(flags.map(([child]) => child))];
  const charts = ["Family", "Kid", "Inner"].map((each) => name.replace("Family", each));
  const eventAt = (path) =>
    path
      .split(".")
      .reduceRight((inner, part, depth) => event(charts[depth], part, inner), undefined);
  return {
    tests: [
      ...flags.map((path) => inside(path.slice(0, -1), flag(path.at(-1)))),
      ...children.map((child) => inside([child], `${lane("n")} > 1`)),
    ],
    events: flags.length > 0 ? CHILD_EVENTS.map(eventAt) : [],
  };
}

/** A driver has lines between `BEGIN EACH` and `END EACH`, which are repeated for each chart. */
function driverFor(language, charts) {
  const { flag, lane, subject, inputs } = GLUE[language.name];
  const each = (_, lines) =>
    charts
      .map((chart, index) => {
        const [{ name, states, lanes }, { tests, events }] = [
          chart,
          glueForChildren(GLUE[language.name], chart),
        ];
        return (
          lines
            // The charts that share their support code have one clock type, which Swift takes only once.
            .replace("CLOCK", sharesSupport(index) && index > 1 ? "" : ", Xyz.Clock")
            .replaceAll("Xyz.Item", isSplit(index, chart) ? "XyzTypes.Item" : "Xyz.Item")
            .replaceAll("Xyz.Color", isSplit(index, chart) ? "XyzEnums.Color" : "Xyz.Color")
            .replaceAll("Xyz", name)
            .replace("TRACE", chart.hasTrace ? "chart.trace()" : '""')
            .replace("FLAGS", [...states.map(flag), ...tests].join(", "))
            .replace("LANES", lanes.map(lane).join(", "))
            .replace("CHILD_EVENTS", events.join(", "))
            .replace("INPUTS ", () => (events.length > 0 ? inputs : ""))
        );
      })
      .join("");
  return read(DRIVERS, `${language.main}.txt`)
    .replace(/^.*BEGIN EACH\n([^]*?)^.*END EACH\n/gm, each)
    .replace("SUBJECTS", charts.map(({ name }) => subject(name)).join(", "));
}

/** A chart, and the steps to run it by. */
export const randomCase = (seed) => ({
  chart: shipped(randomChart(seed), seed),
  steps: randomScript(seed),
});
export const familyCase = (seed) => ({
  chart: shipped(randomFamily(seed), seed),
  steps: randomScript(seed, 6 + CHILD_EVENTS.length),
});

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
    for (const [index, chart] of charts.entries())
      if (sharesSupport(index) === flags.length > 0)
        Object.assign(
          sources,
          isSplit(index, chart)
            ? await splitChart(chart.name, chart.source)
            : { [`${chart.name}.sm`]: chart.source, ...chart.files },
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
