// Seeded configs of XState machines. The generator goes towards each place where XState differs from a chart.
import { isHistory, isInside, randomStates, randomTargets } from "../chart/random-tree.js";
import { seeded } from "../support/random.js";

export const EVENTS = { a: "a", "a.b": "aB", c: "c" };
export const GUARDS = ["g0", "g1", "g2"];

export function randomConfig(seed) {
  const random = seeded(seed);
  const { below, chance, pick, times } = random;
  const all = randomStates(random, 3 + below(9));
  if (seed % 8 === 0 && all[0].children.every(({ kind }) => kind !== "final"))
    all[0].kind = "parallel";
  const [nested, isBare, hasWork] = [all.slice(1), seed % 2 === 0, seed % 3 > 0];
  let marks = 0;
  const path = (source, target) =>
    target.parent === source
      ? `.${target.name}`
      : target.parent === source.parent
        ? target.name
        : `#${target.name}`;
  const transition = (source, isGuarded = chance(40)) => {
    const near = nested.filter(
      (each) => each === source || each.parent === source.parent || isInside(each, source),
    );
    const targets = chance(20) ? [] : randomTargets(random, chance(70) ? near : nested);
    return {
      ...(targets.length > 0 && {
        target: targets.map((each) => path(source, each)),
        reenter: Boolean(source.parent) && chance(25),
      }),
      ...(isGuarded && { guard: pick([pick(GUARDS), { type: pick(GUARDS) }]) }),
      actions: { type: `t${++marks}` },
    };
  };
  const some = (source) => times(1, 2, () => transition(source));
  const configOf = (state) => {
    const { name, kind, parent, children } = state;
    if (isHistory(state))
      return {
        id: name,
        type: "history",
        history: kind === "history" ? "shallow" : "deep",
        ...(chance(50) && { target: pick(parent.children).name }),
      };
    const descriptors = [
      ...Object.keys(EVENTS),
      ...Object.keys(EVENTS),
      "a.*",
      ...(hasWork ? [] : ["*"]),
    ];
    const isBusy = kind !== "final" && !(kind === "parallel" && isBare);
    // These lead only onwards, so that they never loop.
    const later =
      (parent?.kind === "state" && parent.children.slice(parent.children.indexOf(state) + 1)) || [];
    const onwards = () => ({
      target: pick(later).name,
      actions: `t${++marks}`,
      ...(chance(60) && { guard: pick(GUARDS) }),
    });
    return {
      id: name,
      ...(kind !== "state" && { type: kind }),
      ...(kind === "state" &&
        children.length > 0 && {
          initial: pick(children.filter((each) => each.kind !== "final")).name,
        }),
      ...((isBusy || kind === "final") && {
        entry: `enter${name}`,
        exit: [{ type: `exit${name}` }],
      }),
      ...(kind !== "final" && {
        on: Object.fromEntries(times(0, 2, () => [pick(descriptors), some(state)])),
      }),
      ...(isBusy &&
        hasWork &&
        chance(20) && { after: { [1000 + all.indexOf(state) ** 2 * 7]: some(state) } }),
      ...(isBusy &&
        hasWork &&
        chance(15) && {
          invoke: { src: `job${name}`, onDone: some(state), onError: transition(state, false) },
        }),
      ...(isBusy && later.length > 0 && chance(15) && { always: onwards() }),
      ...(children.length > 0 && later.length > 0 && chance(50) && { onDone: onwards() }),
      states: Object.fromEntries(
        all.filter((each) => each.parent === state).map((each) => [each.name, configOf(each)]),
      ),
    };
  };
  return configOf(all[0]);
}

/** The same in the words of version 4, which has no partial wildcard. */
export function inVersion4(seed) {
  const { chance } = seeded(seed);
  const config = JSON.parse(JSON.stringify(randomConfig(seed)), (key, value) => {
    if (key === "a.*") return undefined;
    if (typeof value !== "object" || !("actions" in value)) return value;
    const { guard, reenter, ...rest } = value;
    return {
      ...rest,
      ...(guard && { cond: guard }),
      ...(reenter !== undefined && chance(40) && { internal: !reenter }),
    };
  });
  return { ...config, predictableActionArguments: true };
}
