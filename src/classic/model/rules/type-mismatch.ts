import { type Diagnostic, warning } from "../../../diagnostics/diagnostic.js";
import { type Expression, isOrdering, typeOf } from "../expression.js";
import { isWide } from "../numbers.js";
import { type ValueType, isKnown, isNumeric, typeName } from "../types.js";
import { type Machine, allParts, parametersOf, allTransitions } from "../machine.js";

const BOOL: ValueType = { kind: "Bool" };

function mismatch(expression: Expression, message: string): Diagnostic[] {
  return [
    warning(
      "type-mismatch",
      expression.span,
      message,
      "Languages differ on this, and most will not compile it.",
    ),
  ];
}

function expect(expression: Expression, wanted: ValueType | undefined): Diagnostic[] {
  const actual = typeOf(expression);
  if (!isKnown(actual) || !isKnown(wanted)) return [];
  if (typeName(actual) === typeName(wanted) || (isNumeric(actual) && isNumeric(wanted))) return [];
  return mismatch(expression, `This is ${typeName(actual)}, where ${typeName(wanted)} is needed.`);
}

/** An Int widens to a Double, and nothing narrows. */
function checkArgument(argument: Expression, declared: ValueType | undefined): Diagnostic[] {
  const wanted = declared?.kind === "optional" ? declared.of : declared;
  if (argument.kind === "nil" && isKnown(declared))
    return mismatch(argument, `This is nil, where ${typeName(declared)} is needed.`);
  if (wanted?.kind === "Int" && typeOf(argument)?.kind === "Double")
    return mismatch(argument, "This is Double, where Int is needed.");
  if (wanted?.kind === "Int" && argument.kind === "number" && isWide(argument.text))
    return mismatch(argument, "This number does not fit the 32 bits of an Int.");
  return expect(argument, wanted);
}

function checkOperands(part: Expression): Diagnostic[] {
  if (part.kind === "not") return expect(part.operand, BOOL);
  if (part.kind === "logic") return part.operands.flatMap((operand) => expect(operand, BOOL));
  if (part.kind !== "compare") return [];
  const unordered = [typeOf(part.left), typeOf(part.right)].find(
    (type) => type?.kind === "Bool" || type?.kind === "enum",
  );
  if (unordered && isOrdering(part.operator))
    return mismatch(part, `${typeName(unordered)} values have no order.`);
  return expect(part.right, typeOf(part.left));
}

/** Where the source alone settles types, they fit their use. */
export function typeMismatch(machine: Machine): Diagnostic[] {
  return [
    ...allParts(machine).flatMap(checkOperands),
    ...allTransitions(machine).flatMap(({ guard, next }) => [
      ...(guard ? expect(guard, BOOL) : []),
      ...(next.kind === "pop"
        ? next.args.flatMap((argument, index) =>
            checkArgument(argument, parametersOf(machine, next.event?.name ?? "")[index]?.type),
          )
        : []),
    ]),
  ];
}
