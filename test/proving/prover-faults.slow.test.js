// Each of these mistakes in the prover must make it prove something that an oracle breaks. So the oracles can see them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import test from "ava";
import { build } from "esbuild";
import { grammar, loader } from "../../scripts/plugins.js";
import { ROOT, scratch } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";
import { breaksByBruteForce } from "./brute-force.js";
import { FLOWS, USED_FILES } from "./flows.js";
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
      yield { source, isBroken: (index) => breaksByBruteForce(chart, chart.properties[index]) };
    }
  },
  async *updates() {
    for (const seed of seedsUpTo(120)) {
      const [before, source] = [timedChart(seed), timedChart(seed, 1)];
      const [earlier, chart] = [await chartOf(before), await chartOf(source)];
      yield {
        source,
        before,
        isBroken: (index) => breaksByBruteForce(chart, chart.properties[index], { earlier }),
      };
    }
  },
  async *"the whole search"() {
    for (const source of seedsUpTo(600).map(looselyCoupledChart)) {
      const whole = explored(await chartOf(source), {}, 20_000);
      // With room for only a few situations, the prover has to slice.
      if (whole?.breaches.size > 0 && !source.includes("after("))
        yield { source, limit: 8, isBroken: () => true };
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
    "z3",
    "relations/facts.ts",
    "knowledge.implies(notPositive(sum))",
    "knowledge.allows(notPositive(sum))",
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
  ["reasoning", "endings/cycles.ts", "(lowers & kept) === 0", "lowers === 0 && kept === 0"],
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
    "clock",
    "deadlines/deadlines.ts",
    "(b) ?? 0) - (this.delayOf(a)",
    "(a) ?? 0) - (this.delayOf(b)",
  ],
  ["clock", "deadlines/zone.ts", "bound >= (inner", "bound <= (inner"],
  [
    "updates",
    "updates/update.ts",
    "keepsDelay(timer) ? timer.delay : undefined",
    "timer.delay",
    "updates/restoring.ts",
    "if (!source) return stepper.agenda.prepare(work);",
    "return stepper.agenda.prepare(work);",
  ],
  [
    "updates",
    "search/exploration.ts",
    "return hasMore || origin.restored < earlier.situations.size;",
    "return false;",
    "search/exploration.ts",
    "this.steps < SLICE;\n      origin.restored++",
    "origin.restored < 1; origin.restored++",
  ],
  ["the whole search", "slicing/slice.ts", "kept.watched.has(state) ||", ""],
  [
    "the whole search",
    "slicing/slice.ts",
    "statementsOf(state).some((each) => isHeard(each, kept)) ||",
    "",
  ],
  [
    "the whole search",
    "slicing/slice.ts",
    "state.transitions.some((each) => interferes(each, kept))",
    "false",
  ],
];

async function proverWith(t, edits) {
  const planting = {
    name: "planting",
    setup({ onLoad }) {
      onLoad({ filter: /[\\/]proving[\\/].*\.ts$/ }, ({ path }) => {
        let contents = readFileSync(path, "utf8");
        for (let at = 0; at < edits.length; at += 3) {
          if (path !== join(ROOT, "src/proving", edits[at])) continue;
          t.true(contents.includes(edits[at + 1]), `${edits[at]} no longer has ${edits[at + 1]}`);
          contents = contents.replace(edits[at + 1], edits[at + 2]);
        }
        return { contents, loader: "ts" };
      });
    },
  };
  const outfile = join(scratch(t), "prover.cjs");
  const contents = `export { verify } from "./src/proving/verifying/verify.ts";
    export { readSource } from "./src/compiler/read.ts";`;
  await build({
    ...{ stdin: { contents, resolveDir: ROOT }, outfile, bundle: true, platform: "node", loader },
    ...{ plugins: [planting, grammar], external: ["yaml", "@viz-js/viz"], logLevel: "error" },
  });
  return (await import(pathToFileURL(outfile).href)).default;
}

for (const [oracle, ...edits] of FAULTS)
  (oracle === "z3" ? testWith("z3") : test)(
    `${oracle} notices ${edits[2] || "nothing"} for ${edits[1]} in ${edits[0]}`,
    async (t) => {
      const { verify, readSource } = await proverWith(t, edits);
      const read = async (source) =>
        (await readSource("flow.sm", source, (_, path) => ({ path, content: USED_FILES[path] })))
          .machine;
      for await (const { source, before, limit = 5000, isBroken } of ORACLES[oracle](t)) {
        const [chart, since] = [
          await read(source),
          before && [{ revision: "v1", chart: await read(before) }],
        ];
        const { results } = await verify(chart, { maxSituations: limit }, { since });
        if (
          chart.properties.some(
            (_, index) => results[index].verdict === "proved" && isBroken(index),
          )
        )
          return t.pass();
      }
      t.fail("No wrong proof was noticed.");
    },
  );
