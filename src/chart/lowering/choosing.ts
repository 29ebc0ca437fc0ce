// Which transitions an offer fires. That is a list where regions can be rivals, and else one at most.
import { BOOL } from "../model/types.js";
import type { Procedure, Statement, Term, Type } from "../program/program.js";
import {
  NODE,
  and,
  append,
  assign,
  bufferOf,
  call,
  concat,
  contains,
  declare,
  declareMutable,
  each,
  equal,
  forEach,
  get,
  give,
  invoke,
  isEmpty,
  last,
  list,
  orElse,
  listOf,
  literal,
  local,
  loop,
  not,
  or,
  test,
  toOptional,
  when,
  whenPresent,
} from "../program/build.js";
import { type Lowering, procedure } from "./context.js";
import { isInside, isLeaf, parentIn } from "./support/tree.js";

export function offerType({ fields }: Lowering): Type {
  return "of" in fields.raised.type ? fields.raised.type.of : NODE;
}

export function moves({ transition }: Lowering, chosen: Term): Term {
  return not(isEmpty(get(transition.targets, chosen)));
}

function conflict(lowering: Lowering): Procedure {
  const { struct, within } = lowering.transition;
  const signature = {
    name: "conflict",
    comment: "Whether two transitions would leave the same state.",
    parameters: { a: struct, b: struct },
    result: BOOL,
  };
  return procedure(lowering, signature, ({ a, b }) => {
    const [first, second] = [get(within, a), get(within, b)];
    const overlap = or(
      equal(first, second),
      isInside(lowering, first, second),
      isInside(lowering, second, first),
    );
    return [give(and(moves(lowering, a), moves(lowering, b), overlap))];
  });
}

function adding(lowering: Lowering): Procedure {
  const { struct, source } = lowering.transition;
  const comment =
    "Of two in conflict the first wins, unless the second belongs to a state inside that of the first.";
  const signature = {
    name: "adding",
    comment,
    parameters: { added: struct, chosen: listOf(struct) },
    result: listOf(struct),
  };
  return procedure(lowering, signature, ({ added, chosen }) => {
    const conflicts = (earlier: Term): Term => call(conflict(lowering), earlier, added);
    const wins = (earlier: Term): Term =>
      and(conflicts(earlier), not(isInside(lowering, get(source, added), get(source, earlier))));
    const alone = list(listOf(struct), added);
    return [
      when(isEmpty(chosen), [give(alone)]),
      when(each("any", chosen, "earlier", wins), [give(chosen)]),
      give(
        concat(
          each("filter", chosen, "earlier", (earlier) => not(conflicts(earlier))),
          alone,
        ),
      ),
    ];
  });
}

function selectAmongRegions(lowering: Lowering, view: Term, offer: Term): readonly Statement[] {
  const chosen = local("chosen", listOf(lowering.transition.struct));
  const [asked, state] = [local("asked", bufferOf(NODE)), local("state", NODE)];
  const lookOutwards = (leaf: Term): readonly Statement[] => [
    declareMutable(state, leaf),
    loop(not(contains(asked, state)), [
      append(asked, state),
      whenPresent(
        "found",
        invoke(offer, state, view),
        (found) => [assign(chosen, call(adding(lowering), found, chosen))],
        [assign(state, parentIn(lowering, state))],
      ),
    ]),
  ];
  return [
    declareMutable(chosen, list(chosen.type)),
    declare(asked, list(asked.type)),
    forEach("leaf", get(lowering.memory.active, view), (leaf) => [
      when(isLeaf(lowering, leaf), lookOutwards(leaf)),
    ]),
    give(chosen),
  ];
}

/** It asks queries, and changes nothing. */
export function select(lowering: Lowering, memory: Term, offered: Term): Term {
  const { features, transition } = lowering;
  const result = features.rivals ? listOf(transition.struct) : transition.optional;
  const comment =
    features.regions && !features.rivals
      ? "Inner states come first. No two regions of this chart take the same event."
      : `${features.rivals ? "Each" : "The"} innermost active state looks in itself, and then outwards.`;
  const signature = {
    name: "select",
    comment,
    parameters: { view: lowering.memory.struct, offer: offerType(lowering) },
    result,
  };
  const selection = procedure(lowering, signature, ({ view, offer }) => {
    if (features.rivals) return selectAmongRegions(lowering, view, offer);
    if (!features.nesting) {
      const own = invoke(offer, last(get(lowering.memory.active, view)), view);
      return [
        give(
          lowering.chart.root.transitions.length > 0
            ? orElse(own, invoke(offer, lowering.root, view))
            : own,
        ),
      ];
    }
    const ask = (state: Term): Statement[] => [
      whenPresent("found", invoke(offer, state, view), (found) => [give(toOptional(found))]),
    ];
    return [
      forEach("state", get(lowering.memory.active, view), ask, true),
      give(literal(null, result)),
    ];
  });
  return call(selection, memory, offered);
}

export function isAnyChosen(selection: Term): Term {
  return selection.type.kind === "list" ? not(isEmpty(selection)) : test("isPresent", selection);
}
