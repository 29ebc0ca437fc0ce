// Traces of random runs, replayed. The conformance tests hold each language's trace to the interpreter's.
import test from "ava";
import { ChartRunner } from "../../build/chart/interpreter/runner.js";
import { innermostStatesOf } from "../../build/chart/interpreter/status-values.js";
import { wholeOf } from "../../build/chart/model/children.js";
import { Failure } from "../../build/diagnostics/failure.js";
import { testOfTrace } from "../../build/proving/replaying/as-test.js";
import { followTrace } from "../../build/proving/replaying/follow.js";
import { readTrace } from "../../build/proving/replaying/trace-text.js";
import { stepsOfTrace } from "../../build/proving/replaying/traced-steps.js";
import { wordingFor } from "../../build/proving/replaying/wording.js";
import { sealed } from "../chart/conformance/damage.js";
import { familyCase, randomCase } from "../chart/conformance/harness.js";
import { runReference } from "../chart/conformance/reference.js";
import { aged } from "../chart/conformance/shipped.js";
import { seeded } from "../support/random.js";
import { pasted, seedsUpTo } from "./support.js";

const COUNT = process.env.CI ? 60 : 24;
const runs = new Map();

function runOf(seed) {
  const made = seed % 6 === 5 ? familyCase((seed - 5) / 6) : randomCase(seed);
  if (!runs.has(seed))
    runs.set(
      seed,
      runReference(made.chart, made.steps, true).then((run) => ({ ...run, made: made.chart })),
    );
  return runs.get(seed);
}

const tracedAmong = (moments, every) =>
  moments.filter(({ trace }, index) => trace !== "" && index % every === every - 1);

test("a replay ends in the status of the run", async (t) => {
  let followed = 0;
  for (const seed of seedsUpTo(COUNT)) {
    const { chart, moments, made } = await runOf(seed);
    for (const { trace, status } of tracedAmong(moments, 5)) {
      const { outcomes, difference } = followTrace(
        chart,
        stepsOfTrace(chart, readTrace(trace, chart)),
      );
      const { variables } = wordingFor(wholeOf(chart)).valuesOf(chart, status);
      const last = outcomes.at(-1);
      t.deepEqual(
        [difference, last.states, last.variables],
        [undefined, innermostStatesOf(status), variables],
        `seed ${seed}\n${trace}\n${made.source}`,
      );
      followed += outcomes.filter(({ trace }) => /hidden value/.test(trace[1]?.text)).length;
    }
  }
  t.true(followed > COUNT, `${followed} steps were decided by a secret`);
});

test("a trace's test passes, unless it says that it has no stand-in", async (t) => {
  const seen = { passed: 0, missed: 0, text: "" };
  for (const seed of seedsUpTo(COUNT / 3)) {
    const { chart, moments, made } = await runOf(seed);
    for (const { trace } of tracedAmong(moments, 20)) {
      const written = testOfTrace(chart, stepsOfTrace(chart, readTrace(trace, chart)).steps);
      seen[written.miss ? "missed" : "passed"]++;
      seen.text += written.steps.join("\n");
      if (!written.miss)
        t.like(
          await pasted(made.source, written, made.files),
          { verdict: "passed" },
          `seed ${seed}\n${written.steps.join("\n")}`,
        );
    }
  }
  t.true(seen.passed > 3 * seen.missed, `${seen.passed} passed, ${seen.missed} missed`);
  for (const step of [/^resume from/m, /^fire "/m, /^wait/m, /throws/]) t.regex(seen.text, step);
});

test("a snapshot with every former name restores as the one with the current names", async (t) => {
  const world = {
    call: () => 0,
    launch: () => () => {},
    now: () => 0,
    schedule: () => () => {},
    log() {},
  };
  for (const seed of seedsUpTo(COUNT)) {
    const { chart, trace, made } = await runOf(seed);
    for (const line of made.isRenamed ? trace.filter((each) => each.startsWith("snapshot ")) : []) {
      const [text] = /chart1.*#\d+/.exec(line);
      const [now, then] = [text, aged(text)].map((each) => {
        const runner = new ChartRunner(chart, world);
        runner.takeInputs([0, ""]);
        return [runner.restore(each), runner.restoreProblem, runner.snapshot()];
      });
      t.deepEqual(then, now, aged(text));
      t.true(now[0]);
    }
  }
});

test("a mutated trace is replayed or refused, even with a checksum that fits", async (t) => {
  const verdicts = new Set();
  for (const seed of seedsUpTo(12)) {
    const { chart, moments } = await runOf(seed);
    const { below, pick } = seeded(seed);
    for (const { trace } of tracedAmong(moments, 2)) {
      const parts = trace.split("#")[0].split(/(?=[ =:/.])/);
      const odd = [
        ":list:2147483647",
        "=list:9",
        " +",
        " *",
        " ?",
        " >",
        "/",
        "=nil",
        "%",
        " from",
        ":99999999999999999999",
        "é",
      ];
      parts.splice(2 + below(parts.length - 2), below(3), pick([pick(odd), pick(parts), ""]));
      try {
        const run = stepsOfTrace(chart, readTrace(sealed(parts.join("")), chart));
        const { outcomes, difference } = followTrace(chart, run);
        if (outcomes.length > 0 && below(10) === 0)
          testOfTrace(chart, run.steps.slice(0, outcomes.length), 0);
        verdicts.add(difference ? "differs" : "agrees");
      } catch (thrown) {
        if (!(thrown instanceof Failure)) throw thrown;
        verdicts.add(thrown.diagnostics[0].code);
      }
    }
  }
  t.deepEqual([...verdicts].sort(), ["agrees", "differs", "invalid-trace"]);
});
