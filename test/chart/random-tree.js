// The states and transitions of a seeded random chart, without its code.

export const EVENTS = ["a", "b", "c"];

export function ancestorsOf(state) {
  return state.parent ? [state.parent, ...ancestorsOf(state.parent)] : [];
}

export const isInside = (state, outer) => ancestorsOf(state).includes(outer);
export const isHistory = ({ kind }) => kind.endsWith("history");

/** The innermost region that is this state or holds it. */
export function regionOf(state) {
  return [state, ...ancestorsOf(state)].find(({ parent }) => parent?.kind === "parallel");
}

/** Every state and history, in written order after the root. */
export function randomStates({ chance, pick, times }, size) {
  const all = [];
  const add = (kind, parent, depth) => {
    const state = { name: `S${all.length}`, kind, parent, children: [], transitions: [] };
    all.push(state);
    const hasRoom = () => all.length < size && depth < 4;
    const isRegion = parent?.kind === "parallel";
    if (kind === "parallel")
      state.children = times(2, 3, () =>
        add(hasRoom() && chance(15) ? "parallel" : "state", state, depth + 1),
      );
    else if (kind === "state" && (!parent || (isRegion ? chance(85) : hasRoom() && chance(55))))
      state.children = times(2, 3, (index) => {
        const isFinal = index > 0 && chance(parent ? 35 : 10);
        return add(
          isFinal ? "final" : hasRoom() && chance(35) ? "parallel" : "state",
          state,
          depth + 1,
        );
      });
    if (parent && state.children.length > 0 && chance(45))
      add(pick(["history", "deep history"]), state, depth + 1);
    return state;
  };
  add("state", undefined, 0);
  return all;
}

/** One of the candidates, and sometimes a second in another region. */
export function randomTargets({ chance, pick }, candidates) {
  const first = pick(candidates);
  const others = candidates.filter((other) => {
    const common = ancestorsOf(first).find((each) => isInside(other, each));
    const isApart = other !== first && !isInside(other, first) && !isInside(first, other);
    return (
      isApart &&
      common.kind === "parallel" &&
      ![first, other].some((each) => isHistory(each) && each.parent === common)
    );
  });
  return others.length > 0 && chance(40) ? [first, pick(others)] : [first];
}

export function printTargets(targets, reenters) {
  const names = targets.map(({ name }) => name).join(", ");
  if (targets.length === 0) return "nil";
  return reenters ? `reenter(${names})` : targets.length > 1 ? `(${names})` : names;
}

/** The states as source text. `linesOf` gives what each one holds beside its children. */
export function printStates(all, linesOf, state = all[0]) {
  if (isHistory(state))
    return `${state.kind} ${state.name}${state.initial ? ` default ${printTargets(state.initial)}` : ""}`;
  const inside = [
    ...(state.initial ? [`initial ${printTargets(state.initial)}`] : []),
    ...linesOf(state),
    ...all.filter(({ parent }) => parent === state).map((each) => printStates(all, linesOf, each)),
  ].join("\n");
  return state.parent
    ? `${state.kind} ${state.name}${state.result ? `(${state.result})` : ""} {\n${inside.replace(/^/gm, "  ")}\n}`
    : inside;
}

/** Up to three states that can run one child, as no two of them are ever active together. */
export function randomOwners({ chance, pick, times }, all) {
  if (chance(15)) return [all[0]];
  const candidates = all.slice(1).filter((each) => !isHistory(each) && each.kind !== "final");
  const excludes = (a, b) =>
    a !== b &&
    !isInside(a, b) &&
    !isInside(b, a) &&
    ancestorsOf(a).find((each) => isInside(b, each)).kind !== "parallel";
  return [candidates[0], ...times(2, 2, () => pick(candidates))].reduce(
    (owners, next) => (owners.every((each) => excludes(each, next)) ? [...owners, next] : owners),
    [],
  );
}
