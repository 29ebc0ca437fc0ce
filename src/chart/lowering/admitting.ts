// Takes values from the host, with a procedure for each type that needs one.
import { zip } from "../../support/group.js";
import { type DataType, containsType, isWhole } from "../model/types.js";
import {
  call,
  choose,
  each,
  give,
  literal,
  operate,
  present,
  test,
  toOptional,
} from "../program/build.js";
import type { Term } from "../program/program.js";
import type { Lowering } from "./context.js";
import { fieldsOf, keyFor, wordFor } from "./data.js";
import { procedure } from "./procedures.js";
import { admitWhole } from "./support-code/host-numbers.js";

/** A value from the host as the chart's own: its whole numbers are in range, and the host cannot change its lists. */
export function admit(lowering: Lowering, outside: Term, type: DataType): Term {
  if (!containsType(type, ...lowering.traits.admits)) return outside;
  if (isWhole(type)) return call(admitWhole(lowering.support, type), outside);
  if (type.kind === "Double") return operate("admitDouble", type, outside);
  const signature = {
    name: `admit${wordFor(type)}`,
    key: `admit ${keyFor(type)}`,
    parameters: { value: type },
    result: type,
  };
  const admission = procedure(lowering, signature, ({ value }) => {
    if (type.kind === "list")
      return [give(each("map", value, "item", (item) => admit(lowering, item, type.of)))];
    if (type.kind === "optional")
      return [
        give(
          choose(
            test("isNil", value),
            literal(null, type),
            toOptional(admit(lowering, present(value), type.of)),
          ),
        ),
      ];
    if (type.kind !== "record") return [give(value)];
    const operands = zip(fieldsOf(type, value), type.fields).map(([field, declared]) =>
      admit(lowering, field, declared.type),
    );
    return [give({ kind: "record", record: type, type, operands })];
  });
  return call(admission, outside);
}
