// Questions about the nesting of states that are answered at run time: for a restore, a history, or a long way to a target.
// A node is its number. The root is 0, and so is the answer where there is no such state.
import { capitalize } from "../../../emit/naming/names.js";
import type { ChartState } from "../../model/chart.js";
import { isTop } from "../../model/structure.js";
import { INT, STRING } from "../../model/types.js";
import {
  INTS,
  and,
  assign,
  at,
  call,
  choose,
  concat,
  contains,
  count,
  declare,
  declareMutable,
  each,
  forEach,
  give,
  indicesOf,
  int,
  is,
  isEmpty,
  isNot,
  join,
  list,
  listOf,
  local,
  loop,
  not,
  operate,
  split,
  test,
  when,
} from "../../program/build.js";
import type { Procedure, Term } from "../../program/program.js";
import { procedure } from "../procedures.js";
import { type Support, inTree } from "./context.js";
import { currentName } from "./renaming.js";

const ROOT = int(0);

/** As a snapshot has it. No state can have the root's. */
export function keyOf(state: ChartState): string {
  return isTop(state) ? "" : state.name;
}

/** As part of a procedure's name. */
export function wordForState(state: ChartState): string {
  return capitalize(keyOf(state) || "chart");
}

export const nameOfNode = (support: Support, state: Term): Term =>
  at(inTree(support, "names"), state);
export const parentOfNode = (support: Support, state: Term): Term =>
  at(inTree(support, "parents"), state);
export const isHistoryNode = (support: Support, state: Term): Term =>
  contains(inTree(support, "histories"), state);
const initialOfNode = (support: Support, state: Term): Term =>
  at(inTree(support, "initial"), state);
const isParallel = (support: Support, state: Term): Term =>
  contains(inTree(support, "parallel"), state);

export function namesOf(support: Support): Procedure {
  return procedure(
    support,
    { name: "namesOf", parameters: { states: INTS }, result: STRING },
    ({ states }) => [
      give(
        join(
          each("map", states, "state", (state) => nameOfNode(support, state)),
          ",",
        ),
      ),
    ],
  );
}

/** The nodes of names with commas between them. It has the root for a name that no node has. */
export function nodesNamed(support: Support, names: Term): Term {
  return each("map", split(names, ","), "name", (name) =>
    operate("indexOf", INT, inTree(support, "names"), currentName(support, name)),
  );
}

export function innermostAmong(support: Support): Procedure {
  const comment = "Those of the states that have no children.";
  return procedure(
    support,
    { name: "innermostAmong", comment, parameters: { states: INTS }, result: INTS },
    ({ states }) => [
      give(
        each("filter", states, "state", (state) =>
          and(isEmpty(initialOfNode(support, state)), not(isParallel(support, state))),
        ),
      ),
    ],
  );
}

export function childAmong(support: Support): Procedure {
  const comment =
    "The child of a state that is the first of these to lie inside it, or has that one inside. 0 if none does.";
  return procedure(
    support,
    { name: "childAmong", comment, parameters: { outer: INT, states: INTS }, result: INT },
    ({ outer, states }) => {
      const inner = local("inner", INT);
      return [
        forEach("state", states, (state) => [
          declareMutable(inner, state),
          // A parent has a lower number than its children.
          loop(test("greater", inner, outer), [
            when(is(parentOfNode(support, inner), outer), [give(inner)]),
            assign(inner, parentOfNode(support, inner)),
          ]),
        ]),
        give(ROOT),
      ];
    },
  );
}

export function isInsideNode(support: Support, state: Term, outer: Term): Term {
  return isNot(call(childAmong(support), outer, list(INTS, state)), ROOT);
}

export function statesToward(support: Support): Procedure {
  const comment =
    "The states to enter inside one, on the way to the targets. `records` has one list for each history.";
  const parameters = { outer: INT, targets: INTS, records: listOf(INTS) };
  return procedure(
    support,
    { name: "statesToward", comment, parameters, result: INTS },
    ({ outer, targets, records }) => {
      const [wanted, child, record] = [
        local("wanted", INTS),
        local("child", INT),
        local("record", INTS),
      ];
      const [children, entered] = [local("children", INTS), local("states", INTS)];
      const toward = call(childAmong(support), outer, wanted);
      const regions = each("filter", indicesOf(count(inTree(support, "names"))), "state", (state) =>
        and(is(parentOfNode(support, state), outer), not(isHistoryNode(support, state))),
      );
      return [
        declareMutable(wanted, targets),
        when(is(toward, ROOT), [assign(wanted, initialOfNode(support, outer))]),
        declare(child, toward),
        when(isHistoryNode(support, child), [
          declare(
            record,
            at(records, operate("indexOf", INT, inTree(support, "histories"), child)),
          ),
          assign(wanted, choose(isEmpty(record), initialOfNode(support, child), record)),
        ]),
        declare(children, choose(isParallel(support, outer), regions, list(INTS, toward))),
        declareMutable(entered, list(INTS)),
        forEach("inner", children, (inner) => [
          when(isNot(inner, ROOT), [
            assign(
              entered,
              concat(
                concat(entered, list(INTS, inner)),
                call(statesToward(support), inner, wanted, records),
              ),
            ),
          ]),
        ]),
        give(entered),
      ];
    },
  );
}
