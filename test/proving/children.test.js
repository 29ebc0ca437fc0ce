// What `verify` and `diff` make of inputs and children.
import test from "ava";
import { changedSnapshotsOf } from "../../build/chart/model/changed-snapshots.js";
import { publicEventsOf } from "../../build/chart/model/structure.js";
import { Choices } from "../../build/proving/choices.js";
import { compareBehaviour } from "../../build/proving/comparing/behaviour.js";
import { Needs } from "../../build/proving/data/needs.js";
import { Replay } from "../../build/proving/runs/replay.js";
import { TimedChart } from "../../build/proving/runs/timed-chart.js";
import { isActive } from "../../build/proving/stepping/layout.js";
import { verify } from "../../build/proving/verifying/verify.js";
import { seeded } from "../support/random.js";
import { familyOfCharts } from "./random-charts.js";
import { chartOf, pasted, seedsUpTo } from "./support.js";

/** The search's own steps, with a random pick at each choice. */
class RandomChoices extends Choices {
  picks = new Map();
  choose(question, size) {
    if (!this.picks.has(question)) this.picks.set(question, this.random.below(size));
    return this.picks.get(question);
  }
}

test("in random families, each step of the search ends where the interpreter's does", async (t) => {
  let withChild = 0;
  for (const seed of seedsUpTo(process.env.CI ? 150 : 40)) {
    const { source, files } = familyOfCharts(seed);
    const [chart, random] = [await chartOf(source, files), seeded(seed)];
    const choices = Object.assign(new RandomChoices(), { random });
    const setting = {
      needs: new Needs([chart], () => true),
      choices,
      sampling: "extreme",
      keepsAll: true,
      listener: {},
    };
    const [timed, replay] = [new TimedChart(chart, setting), new Replay(chart)];
    const { stepper } = timed;
    const events = publicEventsOf(stepper.chart).map(({ name }) => ({ kind: "event", name }));
    for (let [step, action] = [0, { kind: "start" }]; step < 60; step++) {
      choices.picks.clear();
      if (step > 0) timed.load(timed.save());
      if (!/settled|unchanged/.test(timed.play(action))) break;
      replay.play({ action, args: [...stepper.host.given], answers: [stepper.host.answers] });
      const { active, variables } = replay.recording.sandbox.status;
      t.deepEqual(
        [
          stepper.layout.nodes
            .slice(1)
            .filter((node) => isActive(stepper.words, node))
            .map(({ state }) => state.name),
          [...variables.keys()].map((each) => stepper.variableOf(each).packedIn(stepper.words)),
        ],
        [active.map(({ name }) => name), [...variables.values()]],
        `seed ${seed}, step ${step}\n${source}\n${Object.values(files).join("\n")}`,
      );
      withChild += Number(active.some(({ isChild }) => isChild));
      const waits =
        timed.timeToNextTimer < Infinity
          ? [{ kind: "wait", milliseconds: timed.timeToNextTimer }]
          : [];
      action = random.pick([...events, ...timed.reportsOf(), ...waits, { kind: "restart" }]);
    }
  }
  t.true(withChild > 400, `only ${withChild} steps with a child`);
});

const CODE = `%chart Code(most: Int, unsaved isStrict: Bool): Bool
var misses: Int = 0
task check(): Bool
state Typing { enter Checking {} [misses >= 2 && isStrict] Over {} }
state Checking {
  Run check()
  check.done(isRight: Bool) [isRight] Right {}
  check.done [misses < 5] Typing { misses += 1 }
  check.done Typing {}
  check.failed Typing {}
}
final Right(true) {}
final Over(false) {}
`;
const PAY = `%chart Pay
%use "Code.sm"
child code: Code
var isVerified: Bool = false
state Verifying {
  Run code(3, true)
  code.done(isRight: Bool) [isRight] Paying { isVerified = true }
  code.done Refused {}
  code.failed Refused {}
}
state Paying { again Verifying { isVerified = false } }
final Refused {}
`;

for (const [source, property, verdict, steps] of [
  [CODE, 'always "p" [most != 7]', "broken", ["given most = 7", "given isStrict = false"]],
  [CODE, 'always "p" [result != true || in(Right)]', "proved"],
  // The app may give another unsaved input after a restart.
  [CODE, 'always "p" [!in(Over) || isStrict]', "broken"],
  [PAY, 'always "p" [(code?.misses ?? 0) < 2]', "proved"],
  [PAY, 'always "p" [in(code) == in(Verifying) && (!in(Paying) || isVerified)]', "proved"],
  [PAY, 'always "p" [code?.misses != 1]', "broken", ["code.enter", "code.check.done(false)"]],
  [PAY, 'possible "p" [in(code.Checking) || in(Refused)]', "proved"],
  [PAY, 'possible "p" [in(Paying)]', "broken"],
])
  test(`${verdict}: ${property}`, async (t) => {
    const [whole, files] = [source + property, { "Code.sm": CODE }];
    const { results } = await verify(await chartOf(whole, files), { maxSituations: 1000 });
    t.deepEqual(
      results.map((each) => each.verdict),
      [verdict],
    );
    if (steps) t.deepEqual(results[0].run.steps, steps);
    if (verdict === "broken" && property.startsWith("always"))
      t.regex((await pasted(whole, results[0].run, files)).message, /^always "p" does not hold/);
  });

const versions = (from, to) =>
  Promise.all([CODE, CODE.replace(from, to)].map((code) => chartOf(PAY, { "Code.sm": code })));

for (const [from, to, verdict] of [
  ["misses >= 2", "misses > 1", "same"],
  ["misses >= 2", "misses >= 3", "different"],
  ["Right(true)", "Right(false)", "different"],
])
  test(`${to} in the child leaves the parent ${verdict}`, async (t) =>
    t.like(await compareBehaviour(await versions(from, to), { maxSituations: 1000 }), { verdict }));

test("an edit that loses a child's snapshots is one that fails the child", async (t) => {
  t.deepEqual(changedSnapshotsOf(...(await versions(/Typing/g, "Waiting"))), [
    "the child code fails if code.Typing was active",
  ]);
  t.deepEqual(changedSnapshotsOf(...(await versions("most: Int", "limit: Int"))), [
    "code.limit is what the Run gives whatever state is active, and the saved code.most is ignored",
  ]);
});
