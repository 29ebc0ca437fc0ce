// Seeded random charts in which one stream always runs, and what their host does. The host follows a plan, and acts only
// from the stream that is live. So a run has one order of things, on any platform and with any threads.
import { splitChart } from "../split.js";
import { seeded } from "../../support/random.js";

/** What a step of a plan means. The drivers have the same numbers. */
export const [ITEM, END, FAIL_WITH_REASON, FAIL, SEND, RESTORE] = [0, 1, 2, 3, 4, 5];

export function randomStreamChart(seed) {
  const { chance, pick, times } = seeded(seed);
  const names = times(2, 4, (index) => `S${index}`);
  let tags = 0;
  const mark = (value = "0") => `mark(${++tags}, ${value})`;
  const away = () => pick([...names, ...names, ...names, "Over"]);
  const state = (name) => {
    const inside = [`${name}a`, `${name}b`];
    const near = () => pick([...inside, ...inside, "nil", away(), `reenter(${pick(inside)})`]);
    return `state ${name} {
  Entry { visits += 1 }
  Exit { ${mark()} }
  Run feed(visits)
  ${chance(70) ? `feed.opened [visits < 40] ${near()} { ${mark()} }` : ""}
  ${chance(70) ? `feed.item(n: Int) [n % 3 == 0] ${near()} { ${mark("n")}; ${chance(30) ? "raise poke" : ""} }` : ""}
  ${chance(70) ? `feed.item(n: Int) ${pick(["nil", ...inside])} { last = n }` : ""}
  feed.done [visits < 30] ${pick(names)} { ${mark()} }
  feed.done Over {}
  feed.failed(why: Trouble?) [visits < 30] ${pick(names)} { ${mark("why?.code ?? -1")} }
  feed.failed Over {}
  poke [visits < 30] ${near()} { ${mark()} }
  state ${inside[0]} {}
  state ${inside[1]} { Entry { ${mark()} } }
}`.replaceAll(" Over { mark", ` ${pick(names)} { mark`);
  };
  const name = `Chart${seed}`;
  const source = `%chart ${name}
record Trouble { code: Int }
var visits: Int = 0
var last: Int = 0
action mark(tag: Int, value: Int)
${chance(50) ? "repeatable " : ""}stream feed(visit: Int): Int fails Trouble
${names.map(state).join("\n")}
final Over {}
`;
  const plan = times(80, 80, () =>
    pick([ITEM, ITEM, ITEM, ITEM, ITEM, SEND, SEND, END, FAIL_WITH_REASON, FAIL, RESTORE]),
  );
  return { name, source, plan };
}

/** The same run, with the stream in a child. Gives the parent's source, and the files that it uses. */
export async function asChild({ name, source }) {
  const { [`${name}.sm`]: own, ...types } = await splitChart(name, source);
  return {
    source: `%chart ${name}
%use "${name}Kid.sm"
child room: ${name}Kid
func visits(): Int = room?.visits ?? -1
state Running { Run room() poke nil { raise room.poke } room.done Over {} room.failed Over {} }
final Over {}
`,
    files: { ...types, [`${name}Kid.sm`]: own.replace(`%chart ${name}`, `%chart ${name}Kid`) },
  };
}
