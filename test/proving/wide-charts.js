// Charts with many parts that have little to do with each other.
import { seeded } from "../support/random.js";

const lines = (length, make) => Array.from({ length }, (_, index) => make(index)).join("\n");

/** Each region is a ring of three states with an event and a timer. */
export function separateRegions(count) {
  const region = (index) => `state R${index} {
state S${index}x0 { turn${index} S${index}x1 {} }
state S${index}x1 { turn${index} S${index}x2 {} }
state S${index}x2 { after(${index + 1}s) S${index}x0 {} }
}`;
  return `%chart Regions
parallel All {
${lines(count, region)}
}
always "one at a time" [!(in(S0x0) && in(S0x1))]
possible "it comes round" [in(S1x0) && in(S2x0)]
whenever "it turns back" [in(S3x2)] then [in(S3x0)] within 4s`;
}

/** At each level the chart can step aside, and come back through the next level's history. */
export function nestedHistories(depth) {
  const level = (index) =>
    index === depth
      ? ""
      : `state Level${index} {
deep history Last${index}
state Aside${index} { in${index} ${index + 1 < depth ? `Last${index + 1}` : "nil"} {} }
${level(index + 1)}
out${index} Aside${Math.max(index - 1, 0)} {}
}`.replace("deep ", index % 2 === 0 ? "" : "deep ");
  return `%chart Histories
var isPaused: Bool = false
state Paused { Entry { isPaused = true } Exit { isPaused = false } resume Last0 {} }
${level(0).replace(/\}$/, "pause Paused {} }")}
always "it knows when it is paused" [isPaused == in(Paused)]`;
}

/** Seeded. Each way in which one region can touch another is rare, so that a chart has one or two of them. */
export function looselyCoupledChart(seed) {
  const { chance, pick, times } = seeded(seed);
  const regions = times(3, 3, (index) => times(3, 3, (at) => `S${index}x${at}`));
  const rarely = (options, usual = "") => (chance(7) ? pick(options) : usual);
  const gate = chance(25)
    ? pick([
        ["turn0 [isSet]", "isSet = true"],
        ["ping", "raise ping"],
      ])
    : undefined;
  const transition = (leaves, index, at) => {
    if (gate && at === 0 && index < 2)
      return index === 0 ? `${gate[0]} S0x1 {}` : `turn1 S1x1 { ${gate[1]} }`;
    const trigger = rarely(
      ["shared", "shared", "ping", "Default", "after(1s)", ""],
      `turn${index}`,
    );
    const guard = rarely([
      "[isSet]",
      `[in(${pick(regions.flat())})]`,
      `[!in(${pick(regions.flat())})]`,
    ]);
    const target = chance(4) ? pick(["Out", pick(regions.flat())]) : (leaves[at + 1] ?? leaves[0]);
    return `${trigger} ${guard || (trigger ? "" : "[isSet]")} ${target} { ${rarely(["isSet = true", "raise ping", "raise shared"])} }`;
  };
  const state = (leaves, index) => (leaf, at) =>
    at === 2 && chance(25)
      ? `final ${leaf} {}`
      : `state ${leaf} { ${transition(leaves, index, at)} ${chance(15) ? `shared [!in(Out)] ${pick([...leaves, "Out"])} {}` : ""} }`;
  const ends = regions.map(
    (leaves, index) => `state R${index} {\n${leaves.map(state(leaves, index)).join("\n")}\n}`,
  );
  return `%chart Flow
var isSet: Bool = false
private ping
parallel All {
${chance(20) ? `${pick(["shared", "All.done"])} ${pick(["Out {}", "nil { isSet = true }"])}` : ""}
${ends.join("\n")}
}
state Out { back All {}  shared nil {}  ping nil {} }
always "p" [!in(${pick(regions.flat())}) || in(Out)]`;
}
