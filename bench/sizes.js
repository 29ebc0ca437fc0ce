// How time and memory grow with a source.
import { ring, sm } from "../test/support/machines.js";
import { scratch, write } from "../test/support/scratch.js";
import { median, peakMemoryOf, timeOf, whipCommand } from "./measure.js";

const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");

/** For each kind, a source with so many, and Whip's exit code for it. */
const SHAPES = {
  states: [(count) => ring("Ring", count), 0],
  maps: [
    (count) =>
      `%class Maps\n%start M0::S\n${lines(count, (n) => `%map M${n}\n%%\nS { next M${(n + 1) % count}::S { mark(${n}) } }\n%%`)}`,
    0,
  ],
  events: [
    (count) => sm(`A {\n${lines(count, (n) => `e${n} pop(r${n}) {}`)}\nDefault nil {}\n}`),
    0,
  ],
  guards: [
    (count) => sm(`A {\n${lines(count, (n) => `go(n: Int) [n == ${n}] A { mark(${n}) }`)}\n}`),
    0,
  ],
  "syntax errors": [(count) => sm(`A {}\n${lines(count, (n) => `S${n} {\n  go A { a + b }`)}`), 2],
  "unknown names": [
    (count) => sm(`A {}\n${lines(count, (n) => `State${n} { go Lost${n} {} }`)}`),
    2,
  ],
};

export function* sizes(t) {
  const folder = scratch(t);
  const peaks = [];
  for (const [kind, [sourceWith, code]] of Object.entries(SHAPES)) {
    const [small, large] = [1000, 10_000].map((count) => {
      write(folder, { "flow.sm": sourceWith(count) });
      return median([1, 2, 3].map(() => timeOf(folder, whipCommand("flow.sm"), code)));
    });
    peaks.push(peakMemoryOf(folder, whipCommand("flow.sm")));
    yield {
      name: `10,000 ${kind} against 1,000`,
      most: 12,
      value: large / small,
      detail: `${large.toFixed(0)} ms / ${small.toFixed(0)} ms, ${peaks.at(-1).toFixed(0)} MB`,
    };
  }
  yield { name: "memory, the most of these", most: 600, unit: " MB", value: Math.max(...peaks) };
}
