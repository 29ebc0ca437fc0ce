// Seeded random charts, each written twice: for Whip, and in Promela for SPIN. A chart is one `parallel`,
// whose regions hold groups of states. Regions share events and data, and no transition leaves its region.
import { seeded } from "../support/random.js";

const EVENTS = ["a", "b", "c"];
const STATEMENTS = ["n = (n + 1) % 4", "n = 0", "n = (n * 2 + 1) % 4", "flag = !flag"];

function randomRegions({ below, chance, pick, times }, workIsOneIn) {
  const regions = times(2, 3, (index) => {
    const groups = times(2, 3, (at) => ({ name: `G${index}x${at}`, hasHistory: chance(40) }));
    const leaves = groups.flatMap((group) => (group.leaves = times(1, 3, () => ({ group }))));
    leaves.forEach((leaf, id) => Object.assign(leaf, { id, name: `S${index}x${id}` }));
    return { index, groups, leaves };
  });
  const guard = () => {
    const { index, leaves } = pick(regions);
    const [leaf, data] = [pick(leaves), pick(["n == 0", "n > 1", "flag", "!flag"])];
    return pick([
      [data, data],
      [`in(${leaf.name})`, `at${index} == ${leaf.id}`],
    ]);
  };
  for (const { groups, leaves } of regions)
    for (const state of [...groups, ...leaves]) {
      const own = state.group ?? state;
      const targets = [
        ...leaves.filter((each) => each !== state && (state.group || each.group !== own)),
        ...groups.filter((each) => each !== own && each.hasHistory),
      ];
      const move = (trigger, condition) => ({
        trigger,
        guard: condition,
        target: pick(targets),
        statement: chance(50) ? pick(STATEMENTS) : "",
      });
      state.moves = EVENTS.flatMap((event) => [
        ...(chance(30) ? [move(event, guard())] : []),
        ...(chance(state.group ? 40 : 20) ? [move(event)] : []),
      ]);
      const kinds = [["after(1s)"], ["load.done", "load.failed"]];
      const work = state.group ? kinds[below(Math.round(workIsOneIn * 2))] : [];
      state.ends = (work ?? []).map((trigger) => move(trigger));
    }
  return regions;
}

function chartOf(regions) {
  const transitions = ({ moves, ends }) => [
    ...(ends.length === 2 ? ["Run load()"] : []),
    ...[...moves, ...ends].map(
      ({ trigger, guard, target, statement }) =>
        `${trigger} ${guard ? `[${guard[0]}] ` : ""}${target.name}${target.leaves ? "Again" : ""} { ${statement} }`,
    ),
  ];
  const state = (name, lines) => `state ${name} {\n${lines.join("\n")}\n}`;
  const group = (each) =>
    state(each.name, [
      ...(each.hasHistory ? [`history ${each.name}Again`] : []),
      ...transitions(each),
      ...each.leaves.map((leaf) => state(leaf.name, transitions(leaf))),
    ]);
  return `%chart Flow
var n: Int = 0
var flag: Bool = false
task load()
parallel All {
${regions.map(({ index, groups }) => state(`R${index}`, groups.map(group))).join("\n")}
}
always "all data matters" [n < 4 || flag]`;
}

/** `at` is a region's active state, and `last` a group's history: a state plus 1, or 0 for none. */
function promelaOf(regions) {
  const take = (index, { group, id }, { target, statement }) => {
    const leavesGroup = group.hasHistory && target.group !== group;
    const last = `last${target.name}`;
    return [
      ...(leavesGroup ? [`last${group.name} = ${id + 1}`] : []),
      ...(statement ? [statement] : []),
      `at${index} = ${target.leaves ? `(${last} > 0 -> ${last} - 1 : ${target.leaves[0].id})` : target.id}`,
    ].join("; ");
  };
  // Each region picks its transition before any of them is taken.
  const send = (event) => {
    const parts = regions.map(({ index, leaves }) => {
      const options = leaves.flatMap((leaf) =>
        [...leaf.moves, ...leaf.group.moves]
          .filter(({ trigger }) => trigger === event)
          .map((move) => [leaf, move]),
      );
      const picked = options.reduceRight(
        (otherwise, [{ id }, { guard }], at) =>
          `(at${index} == ${id} && (${guard?.[1] ?? "true"}) -> ${at + 1} : ${otherwise})`,
        "0",
      );
      const cases = options.map(
        (option, at) => `:: pick${index} == ${at + 1} -> ${take(index, ...option)}`,
      );
      return [`pick${index} = ${picked}`, `if ${cases.join(" ")} :: else fi; pick${index} = 0`];
    });
    return [0, 1].flatMap((phase) => parts.map((part) => part[phase])).join(";\n");
  };
  const endsIn = ({ index, leaves }) =>
    leaves.flatMap((leaf) =>
      leaf.ends.map((move) => `at${index} == ${leaf.id} -> ${take(index, leaf, move)}`),
    );
  const names = regions.flatMap(({ index, groups }) => [
    `at${index}`,
    `pick${index}`,
    ...groups.map(({ name }) => `last${name}`),
  ]);
  return {
    variables: `byte n, ${names.join(", ")};\nbool flag;`,
    sends: EVENTS.map(send),
    ends: regions.map(endsIn),
  };
}

function process(name, steps, last = "") {
  return `active proctype ${name}() {
  do
${steps.map((step) => `  :: d_step { ${step} }`).join("\n")}
  ${last}
  od
}`;
}

export function twinModels(seed) {
  const regions = randomRegions(seeded(seed), 3);
  const { variables, sends, ends } = promelaOf(regions);
  return {
    chart: chartOf(regions),
    promela: `${variables}\n${process("flow", [...sends, ...ends.flat()])}`,
  };
}

/** With a `whenever`. Each region's work is a process, so that SPIN's weak fairness has it end some time. */
export function twinModelsWithEnding(seed) {
  const random = seeded(seed);
  const regions = randomRegions(random, 1.1);
  const { variables, sends, ends } = promelaOf(regions);
  const { index, leaves } = random.pick(regions);
  const [start, other] = [random.pick(leaves), random.pick(leaves)];
  const [response, claim] = random.pick([
    [`in(${other.name})`, `at${index} == ${other.id}`],
    [
      `!in(${start.name}) && !in(${other.name})`,
      `at${index} != ${start.id} && at${index} != ${other.id}`,
    ],
    [`!in(${start.name}) && (flag || n != 1)`, `at${index} != ${start.id} && (flag || n != 1)`],
  ]);
  return {
    chart: `${chartOf(regions)}\nwhenever "it ends" [in(${start.name})] then [${response}]`,
    promela: [
      `${variables}\nbool quiet;`,
      process("user", sends, ":: quiet = true; break"),
      ...ends.flatMap((steps, at) => (steps.length > 0 ? process(`work${at}`, steps) : [])),
      `ltl ends { (<> quiet) -> [] (at${index} == ${start.id} -> <> (${claim})) }`,
    ].join("\n"),
  };
}
