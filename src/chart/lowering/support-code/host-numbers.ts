// A host's Int or Long can be wider than a chart's: an Int has 64 bits in Swift, and any size in Python.
import type { WholeType } from "../../model/types.js";
import {
  VOID,
  declare,
  give,
  isNot,
  joinText,
  local,
  operate,
  run,
  runtime,
  when,
} from "../../program/build.js";
import type { Procedure } from "../../program/program.js";
import { procedure } from "../procedures.js";
import { type Support, inTree } from "./context.js";

/** Clamps the number, and logs if that changed it. */
export function admitWhole(support: Support, type: WholeType): Procedure {
  return procedure(
    support,
    { name: `admit${type.kind}`, parameters: { value: type }, result: type },
    ({ value }) => {
      const kept = local("kept", type);
      const article = type.kind === "Int" ? "an" : "a";
      const message = joinText(
        inTree(support, "chart"),
        ` got a number from its host that ${article} ${type.kind} cannot hold, and has clamped it.`,
      );
      return [
        declare(kept, operate(type.kind === "Int" ? "clamp" : "clampLong", type, value)),
        when(isNot(kept, value), [run(runtime("log", VOID, message))]),
        give(kept),
      ];
    },
  );
}
