import { must } from "../support/run.js";
import { scratch } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";
import { twinModels, twinModelsWithEnding } from "./promela.js";
import { chartOf, explored, seedsUpTo, verified } from "./support.js";

// With -o2, SPIN keeps the variables that are only written.
const SPIN = "spin -o2 -a flow.pml && gcc -w -DSAFETY -DBFS -DNOREDUCE -o pan pan.c && ./pan -w18";

testWith("spin", "gcc")("on random charts, the count of situations equals SPIN's", async (t) => {
  const counts = [];
  for (const seed of seedsUpTo(process.env.CI ? 30 : 8)) {
    const { chart, promela } = twinModels(seed);
    const output = await must(scratch(t, { "flow.pml": promela }), "sh", ["-c", SPIN]);
    counts.push(explored(await chartOf(chart), {}, 1_000_000).situations.size);
    t.is(counts.at(-1), Number(/(\d+) states, stored/.exec(output)[1]), `seed ${seed}\n${chart}`);
  }
  t.log(counts.join(" "));
  t.true(Math.max(...counts) > 1000);
});

const SPIN_FOR_CYCLES =
  "spin -a flow.pml && gcc -w -DNOREDUCE -DNFAIR=4 -o pan pan.c && ./pan -a -f -m1000000 -w20";

testWith("spin", "gcc")(
  "on random charts, a `whenever` is broken just where SPIN finds a fair cycle",
  async (t) => {
    const seen = { proved: 0, broken: 0, undecided: 0, cycles: 0 };
    for (const seed of seedsUpTo(process.env.CI ? 40 : 12)) {
      const { chart, promela } = twinModelsWithEnding(seed);
      const output = await must(scratch(t, { "flow.pml": promela }), "sh", ["-c", SPIN_FOR_CYCLES]);
      t.notRegex(output, /search depth too small/);
      const holds = /errors: 0/.test(output);
      const { verdict, message, run } = (await verified(chart, 100_000)).results[1];
      seen[verdict]++;
      seen.cycles += Number(run?.steps.some((step) => step.includes("repeat for ever")) ?? false);
      // SPIN has no clock, so it may find a cycle that the timers' deadlines rule out.
      if (holds || (verdict !== "undecided" && !message.includes("clock")))
        t.is(verdict, holds ? "proved" : "broken", `seed ${seed}\n${chart}`);
    }
    t.log(seen);
    t.true(seen.proved > 1 && seen.broken > 2 && seen.cycles > 0 && seen.undecided < 3);
  },
);
