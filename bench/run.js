// Prints each figure beside its target. Names on the command line pick some of the benchmarks.
import { chartRates, chartSizes, children, lists, snapshots, streams, traces } from "./charts.js";
import { chartChecks, checks, limits, startUp } from "./commands.js";
import { editor } from "./editor.js";
import { transitions } from "./generated.js";
import { importing } from "./importing.js";
import { proving, verdicts } from "./proving.js";
import { sizes } from "./sizes.js";
import { chartSaves, page, saves, usedSaves } from "./watcher.js";

const wanted = process.argv.slice(2);
const missed = [];

function print({ name, skipped, value, most, least, unit = "×", detail = "" }) {
  if (skipped) return console.log(`${name.padEnd(48)} skipped: ${skipped}`);
  if ((most ?? least) === undefined)
    return console.log(`${name.padEnd(48)} ${value.toFixed(2)}${unit} ${detail}`);
  const holds = most === undefined ? value >= least : value <= most;
  if (!holds) missed.push(name);
  const target = `${most === undefined ? "≥" : "≤"} ${most ?? least}${unit}`;
  console.log(
    `${name.padEnd(48)} ${`${value.toFixed(value < 20 ? 2 : 0)}${unit}`.padEnd(11)} ${target.padEnd(12)} ${holds ? "holds " : "MISSED"} ${detail}`.trimEnd(),
  );
}

console.log(
  `Node ${process.version}. A time is a multiple of a bare \`node -e 0\` in the same run, unless it says otherwise.\n`,
);
for (const benchmark of [
  startUp,
  chartChecks,
  checks,
  sizes,
  limits,
  transitions,
  chartRates,
  snapshots,
  lists,
  streams,
  children,
  traces,
  chartSizes,
  proving,
  verdicts,
  importing,
  editor,
  chartSaves,
  usedSaves,
  saves,
  page,
].filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
  const cleanUps = [];
  try {
    for await (const figure of benchmark({ teardown: (cleanUp) => cleanUps.unshift(cleanUp) }))
      print(figure);
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}
console.log(
  missed.length === 0
    ? "\nEvery target that was measured holds."
    : `\nMissed: ${missed.join("; ")}.`,
);
