import { must } from "../support/run.js";
import { scratch } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";
import { twinModels } from "./promela.js";
import { seedsUpTo, verified } from "./support.js";

// With -o2, SPIN keeps the variables that are only written.
const SPIN = "spin -o2 -a flow.pml && gcc -w -DSAFETY -DBFS -DNOREDUCE -o pan pan.c && ./pan -w18";

testWith("spin", "gcc")("on random charts, the count of situations equals SPIN's", async (t) => {
  const counts = [];
  for (const seed of seedsUpTo(process.env.CI ? 30 : 8)) {
    const { chart, promela } = twinModels(seed);
    const output = await must(scratch(t, { "flow.pml": promela }), "sh", ["-c", SPIN]);
    counts.push((await verified(chart, 1_000_000)).situations);
    t.is(counts.at(-1), Number(/(\d+) states, stored/.exec(output)[1]), `seed ${seed}\n${chart}`);
  }
  t.log(counts.join(" "));
  t.true(Math.max(...counts) > 1000);
});
