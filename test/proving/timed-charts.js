// Seeded random charts whose regions race each other's timers. Delays are few and short, so that ties are common.
import { seeded } from "../support/random.js";

/** `edit` picks another version of the chart, with some other delays, targets and first values. */
export function timedChart(seed, edit = 0) {
  const { below, chance, pick, times } = seeded(seed);
  const editor = seeded(seed * 7 + edit);
  const pickOrEdit = (items) => {
    const own = pick(items);
    return edit > 0 && editor.chance(12) ? editor.pick(items) : own;
  };
  const regions = times(2, 3, (index) => times(2, 3, (at) => `S${index}x${at}`));
  const someState = () => `in(${pick(regions.flat())})`;
  const delay = () => pickOrEdit(["1s", "1s", "2s", "2s", "3s", "4s", "(n + 1) s"]);
  const action = () => pickOrEdit(["", "", "", "", "n = 1", "n = 0"]);
  const linesOf = (leaves, at) => {
    const next = leaves[at + 1] ?? (chance(25) ? leaves[0] : undefined);
    const guard = () => (chance(15) ? `[${pick(["", "!"])}${someState()}] ` : "");
    return [
      next && `after(${delay()}) ${guard()}${next} { ${action()} }`,
      chance(15) && `after(5s) ${pickOrEdit(leaves)} {}`,
      // An event that overtakes a late timer starts the next one later than a punctual run can.
      next && chance(30) && `c ${next} {}`,
      chance(20) && `${pick(["a", "b"])} ${guard()}reenter(${pickOrEdit(leaves)}) {}`,
      chance(10) && `Run load() load.done ${pick(leaves)} {} load.failed ${pick(leaves)} {}`,
    ].filter(Boolean);
  };
  const region = (leaves, index) => `state R${index} {
  ${leaves.map((leaf, at) => `state ${leaf} { ${linesOf(leaves, at).join("  ")} }`).join("\n  ")}
}`;
  const pairs = regions[0].flatMap((first) =>
    regions[1].map((second) => `in(${first}) && in(${second})`),
  );
  const within = (index) => {
    const leaves = pick(regions);
    const response = pick([
      `!in(${leaves[0]})`,
      `!in(${leaves[1]})`,
      `in(${leaves.at(-1)}) || in(Idle)`,
    ]);
    return `whenever "within ${index}" [${someState()}] then [${response}] within ${1 + below(6)}s`;
  };
  return `%chart Flow
var n: Int = 0
task load()
state Idle { go All {} }
parallel All {
${chance(40) ? `after(${pickOrEdit(["3s", "4s", "6s"])}) Idle {}` : "stop Idle {}"}
${regions.map(region).join("\n")}
}
${pairs.map((pair) => `always "never ${pair}" [!(${pair})]`).join("\n")}
${times(2, 2, within).join("\n")}
`;
}
