// Faults are planted in generated code, to show that comparing traces would find them.
import test from "ava";
import { typescript } from "../../support/languages.js";
import { seeds } from "./batches.js";
import { findDifference, randomCase } from "./harness.js";

for (const [title, ...fault] of [
  [
    "a late result that is heard",
    "if (item.isOver || this.isStopped) return;",
    "if (this.isStopped) return;",
  ],
  [
    "tied timers in the platform's order",
    "this.work.indexOf(other), 0) <=",
    "this.work.indexOf(other), 0) ===",
  ],
  [
    "an Int that wraps round",
    "Math.min(Math.max(value, -2147483648), 2147483647) | 0",
    "value | 0",
  ],
  [
    "a task that begins while events wait",
    "if (this.hasWaitingJobs()) {",
    "if (this.isStopped && this.hasWaitingJobs()) {",
  ],
  ["conflicts that are never settled", "rivals.every(", "[0].includes(0) || rivals.every("],
  ["a lost exception", "else this.failure = { error };", ""],
])
  test.serial(`the harness finds ${title}`, async (t) => {
    t.regex(
      await findDifference(t, typescript, seeds(0, 12).map(randomCase), fault),
      /^expected: /m,
    );
  });
