// Settling conflicts among the transitions that rival regions chose.
import { BOOL, INT } from "../../model/types.js";
import {
  FALSE,
  INTS,
  assign,
  at,
  call,
  concat,
  contains,
  declare,
  declareMutable,
  each,
  forEach,
  give,
  int,
  is,
  list,
  local,
  not,
  or,
  when,
} from "../../program/build.js";
import type { Procedure } from "../../program/program.js";
import { procedure } from "../procedures.js";
import type { Support } from "./context.js";
import { isInsideNode } from "./tree.js";

/** The domain of a transition that leaves no state. */
export const NO_DOMAIN = -1;

function overlap(support: Support): Procedure {
  const comment = "Whether transitions with these domains would leave the same state.";
  return procedure(
    support,
    { name: "overlap", comment, parameters: { a: INT, b: INT }, result: BOOL },
    ({ a, b }) => [
      when(or(is(a, int(NO_DOMAIN)), is(b, int(NO_DOMAIN))), [give(FALSE)]),
      give(or(is(a, b), isInsideNode(support, a, b), isInsideNode(support, b, a))),
    ],
  );
}

export function withoutConflicts(support: Support): Procedure {
  const comment =
    "Of two transitions in conflict the first wins, unless the second belongs to a state inside that of the first.";
  const parameters = { chosen: INTS, sources: INTS, domains: INTS };
  return procedure(
    support,
    { name: "withoutConflicts", comment, parameters, result: INTS },
    ({ chosen, sources, domains }) => {
      const [kept, rivals] = [local("kept", INTS), local("rivals", INTS)];
      return [
        declareMutable(kept, list(INTS)),
        forEach("number", chosen, (number) => [
          declare(
            rivals,
            each("filter", kept, "earlier", (earlier) =>
              call(overlap(support), at(domains, earlier), at(domains, number)),
            ),
          ),
          when(
            each("all", rivals, "earlier", (earlier) =>
              isInsideNode(support, at(sources, number), at(sources, earlier)),
            ),
            [
              assign(
                kept,
                concat(
                  each("filter", kept, "earlier", (earlier) => not(contains(rivals, earlier))),
                  list(INTS, number),
                ),
              ),
            ],
          ),
        ]),
        give(kept),
      ];
    },
  );
}
