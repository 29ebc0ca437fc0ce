// The debugger's timeline, against the interpreter that tests run in.
import test from "ava";
import { innermostStatesOf, variablesOf } from "../../build/chart/interpreter/status-values.js";
import { PlayableChart } from "../../build/proving/debugging/playable-chart.js";
import { Timeline } from "../../build/proving/debugging/timeline.js";
import { Recording, moveOf } from "../../build/proving/testing/recording.js";
import { verify } from "../../build/proving/verifying/verify.js";
import { seeded } from "../support/random.js";
import { FLOWS, USED_FILES } from "./flows.js";
import { vagueChart } from "./random-charts.js";
import { randomInput, randomValue } from "./random-runs.js";
import { chartOf, pasted, seedsUpTo } from "./support.js";

const sightOf = (status) => [innermostStatesOf(status), variablesOf(status)];

test("a random run has a frame each time that the chart settles, and its copy passes as a test", async (t) => {
  let inWaits = 0;
  for (const seed of seedsUpTo(process.env.CI ? 90 : 30)) {
    const { source: whole, files } = vagueChart(seed);
    const plain = (text) => text.replace(/^(always|possible) .*$/gm, "");
    const [source, random] = [plain(whole), seeded(seed)];
    const used =
      files && Object.fromEntries(Object.entries(files).map(([name, text]) => [name, plain(text)]));
    const chart = await chartOf(source, used);
    const recording = new Recording(chart, ({ member }) => randomValue(random, member.result));
    const isSound = ({ loop, trouble }) => loop === undefined && trouble === undefined;
    let played = recording.play();
    for (let step = 0; step < 25 && isSound(played); step++)
      played = recording.play(randomInput(random, recording.sandbox));
    if (!isSound(played)) continue;

    const playable = new PlayableChart(chart);
    const timeline = new Timeline(playable, [{ title: "t", moves: recording.played.map(moveOf) }]);
    const { frames, misfit, run } = timeline;
    t.is(misfit, undefined, `seed ${seed}`);
    const withoutRepeats = (all) =>
      all
        .map((each) => JSON.stringify(sightOf(each)))
        .filter((each, at, texts) => each !== texts[at - 1]);
    t.deepEqual(
      withoutRepeats(frames.map(({ status }) => status)),
      withoutRepeats(
        recording.played.flatMap(({ seen }) => seen.filter((each) => "active" in each)),
      ),
      `seed ${seed}`,
    );
    t.deepEqual(
      frames.flatMap(({ taken }) => taken),
      recording.played.flatMap(({ taken }) => taken),
    );
    const steps = playable.testOf(run).split("\n").slice(1, -2);
    t.is((await pasted(source, { steps }, used)).verdict, "passed", `seed ${seed}`);

    // Going on from the last timer of a moment leaves the chart as that frame shows it.
    for (const [index, frame] of frames.entries()) {
      if (!frame.partOfMove || frames[index + 1].now === frame.now) continue;
      timeline.choose(0);
      timeline.jump(index);
      t.is(timeline.send({ input: "wait 0s", answers: {} }), undefined);
      t.deepEqual(sightOf(timeline.frame.status), sightOf(frame.status), `seed ${seed}`);
      if (++inWaits % 3 === 0) break;
    }
  }
  t.true(inWaits > 3);
});

test("each counterexample opens on its fault", async (t) => {
  for (const body of Object.values(FLOWS).filter((each) => each.includes('"broken:'))) {
    const chart = await chartOf(`%chart Flow${body}`, USED_FILES);
    const timeline = new Timeline(new PlayableChart(chart));
    for (const { kind, title, message, run } of (await verify(chart, { maxSituations: 5000 }))
      .results) {
      if (!run || !title) continue;
      timeline.open({
        title,
        moves: run.moves,
        finding: { message, always: kind === "always" ? title : undefined },
      });
      t.deepEqual(timeline.frame.states, run.states, title);
      t.true(
        timeline.faults.some((fault) => fault.includes(kind === "always" ? title : message)),
        title,
      );
    }
  }
});

test("a run from a snapshot has no start, and an answer of another type stops a run only where it is asked", async (t) => {
  const source = (type, guard) =>
    `%chart Flow query q(): ${type} state A { go B {} } state B { ask [${guard}] A {} }`;
  const timeline = new Timeline(new PlayableChart(await chartOf(source("Bool", "q()"))));
  for (const input of ["go", "ask"]) timeline.send({ input, answers: { q: ["true"] } });
  const titles = () => timeline.frames.map(({ title }) => title);
  timeline.adopt(new PlayableChart(await chartOf(source("Int", "q() > 0"))));
  t.deepEqual(
    [titles(), timeline.misfit],
    [["start", "go"], "ask does not fit. The answer of q is not of its type."],
  );
  timeline.open({
    title: "t",
    moves: [{ answers: {} }, { input: 'restart from "chart1 Flow B"', answers: {} }],
  });
  t.deepEqual([titles(), timeline.frame.states], [['restart from "chart1 Flow B"'], ["B"]]);
});
