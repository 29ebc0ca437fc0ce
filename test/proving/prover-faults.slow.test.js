// Each of these mistakes in the prover must make it prove something that an oracle breaks. So the oracles can see them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import test from "ava";
import { build } from "esbuild";
import { grammar, loader } from "../../scripts/plugins.js";
import { ROOT, scratch } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";
import { bruteForce } from "./brute-force.js";
import { FLOWS, USED_FILES } from "./flows.js";
import { isProvedBy } from "./methods.js";
import { askZ3, calculatingTwins } from "./smt.js";
import { chartOf, explored, seedsUpTo } from "./support.js";
import { timedChart } from "./timed-charts.js";
import { looselyCoupledChart } from "./wide-charts.js";

/** Each oracle gives charts, with the positions of the properties that it knows to be broken. */
const ORACLES = {
  async *reasoning() {
    for (const body of Object.values(FLOWS)) {
      const source = `%chart Flow${body}`;
      const { properties } = await chartOf(source, USED_FILES);
      yield { source, isBroken: (index) => /^(broken|false)/.test(properties[index].title) };
    }
  },
  async *z3(t) {
    for (const seed of seedsUpTo(60)) {
      const { chart: source, question } = calculatingTwins(seed);
      const answers = await askZ3(t, question);
      yield { source, isBroken: (index) => answers[index] === "sat" };
    }
  },
  async *clock() {
    for (const source of seedsUpTo(60).map((seed) => timedChart(seed))) {
      const chart = await chartOf(source);
      const breaks = bruteForce(chart);
      yield { source, isBroken: (index) => breaks(chart.properties[index]) };
    }
  },
  async *updates() {
    for (const seed of seedsUpTo(60)) {
      const [before, source] = [timedChart(seed), timedChart(seed, 1)];
      const [earlier, chart] = [await chartOf(before), await chartOf(source)];
      const breaks = bruteForce(chart, earlier);
      yield { source, before, isBroken: (index) => breaks(chart.properties[index]) };
    }
  },
  async *"the whole search"() {
    for (const source of seedsUpTo(600).map(looselyCoupledChart)) {
      const whole = explored(await chartOf(source), {}, 20_000);
      if (whole?.breaches.size > 0 && !source.includes("after("))
        yield { source, isBroken: () => true };
    }
  },
};

const FAULTS = [
  ["z3", "relations/sums.ts", "constant: a.constant + 1n", "constant: a.constant + 2n"],
  [
    "z3",
    "relations/elimination.ts",
    'shape === "" && constant > 0n',
    'shape === "" && constant >= 0n',
  ],
  [
    "reasoning",
    "relations/facts.ts",
    "knowledge.assume(notPositive(sum))",
    "knowledge.assume(notPositive({ ...sum, constant: sum.constant + 1n }))",
  ],
  ["reasoning", "relations/arithmetic.ts", "result.high === range.high &&", "false &&"],
  [
    "reasoning",
    "relations/arithmetic.ts",
    "{ low: 1 - divisor, high: 0 }",
    "{ low: 0, high: divisor - 1 }",
  ],
  ["reasoning", "relations/facts.ts", "${termOf(each.get(words))}", ""],
  [
    "reasoning",
    "relations/lengths.ts",
    "const KEEPING: readonly BuiltIn[] = [",
    "$&BUILT_INS.unique,",
  ],
  ["reasoning", "endings/cycles.ts", "(lowers & kept) === 0", "lowers === 0"],
  ["reasoning", "endings/cycles.ts", "(pending.length === 0 ? id : [])", "[]"],
  ["reasoning", "endings/quiet-moves.ts", "|| !declared.task.item", "|| true"],
  [
    "reasoning",
    "endings/quiet-moves.ts",
    "|| agenda.started.some((each) => each.work === work)",
    "",
  ],
  ["reasoning", "endings/obligation.ts", "if (this.property.within !== undefined) write", "write"],
  ["reasoning", "search/exploration.ts", "|| mayStopTime", ""],
  ["reasoning", "search/graph.ts", 'answers === "steady" ? outcome : NOWHERE', "outcome"],
  ["reasoning", "deadlines/deadlines.ts", "RESPONSE, NOW, -1)", "RESPONSE, NOW, -2)"],
  [
    "clock",
    "deadlines/deadlines.ts",
    "this.within === undefined ? [] : zone.clocks",
    "zone.clocks",
  ],
  [
    "reasoning",
    "deadlines/deadlines.ts",
    "(b) ?? 0) - (this.delayOf(a)",
    "(a) ?? 0) - (this.delayOf(b)",
  ],
  ["clock", "deadlines/zone.ts", "bound >= (inner", "bound <= (inner"],
  [
    "updates",
    "updates/restoring.ts",
    "else if (!source) stepper.agenda",
    "else if (!source || true) stepper.agenda",
  ],
  ["updates", "search/exploration.ts", "earlier.load(origin.restored);", "earlier.load(0);"],
  ["the whole search", "slicing/slice.ts", "kept.watched.has(state) ||", ""],
  [
    "the whole search",
    "slicing/slice.ts",
    "statementsOf(state).some((each) => isHeard(each, kept)) ||",
    "",
  ],
  [
    "reasoning",
    "slicing/slice.ts",
    "state.transitions.some((each) => interferes(each, kept))",
    "false",
  ],
];

async function proverWith(t, [file, right, wrong]) {
  const planting = {
    name: "planting",
    setup({ onLoad }) {
      onLoad({ filter: /[\\/]proving[\\/].*\.ts$/ }, ({ path }) => {
        let contents = readFileSync(path, "utf8");
        if (path === join(ROOT, "src/proving", file)) {
          t.true(contents.includes(right), `${file} no longer has ${right}`);
          contents = contents.replace(right, wrong);
        }
        return { contents, loader: "ts" };
      });
    },
  };
  const outfile = join(scratch(t), "prover.cjs");
  const contents = [
    ...["proving/verifying/judgement", "proving/verifying/searches", "proving/search/lens"],
    ...["proving/slicing/slice", "chart/model/children", "compiler/read"],
  ]
    .map((path) => `export * from "./src/${path}.ts";`)
    .join("\n");
  await build({
    ...{ stdin: { contents, resolveDir: ROOT }, outfile, bundle: true, platform: "node", loader },
    ...{
      plugins: [planting, grammar],
      external: ["yaml", "@viz-js/viz", "elkjs"],
      logLevel: "error",
    },
  });
  return (await import(pathToFileURL(outfile).href)).default;
}

function methodFor(oracle, file) {
  if (file.startsWith("slicing/")) return "slices";
  return file.startsWith("deadlines/") || oracle === "updates" ? "deadlines" : "relations";
}

for (const [oracle, ...edits] of FAULTS)
  (oracle === "z3" ? testWith("z3") : test)(
    `${oracle} notices ${edits[2] || "nothing"} for ${edits[1]} in ${edits[0]}`,
    async (t) => {
      const prover = await proverWith(t, edits);
      const findUsed = (_, path) => ({ path, content: USED_FILES[path] });
      const read = async (source) =>
        prover.wholeOf((await prover.readSource("flow.sm", source, findUsed)).machine);
      for await (const { source, before, isBroken } of ORACLES[oracle](t)) {
        const [chart, earlier] = [await read(source), before && (await read(before))];
        for (const [index, property] of chart.properties.entries())
          if (
            (await isProvedBy(methodFor(oracle, edits[0]), chart, property, {
              earlier,
              prover,
            })) &&
            isBroken(index)
          )
            return t.pass();
      }
      t.fail("No wrong proof was noticed.");
    },
  );
