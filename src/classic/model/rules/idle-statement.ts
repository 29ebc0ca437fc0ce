import { type Diagnostic, warning } from "../../../diagnostics/diagnostic.js";
import { describeExpression } from "../describe.js";
import { type Expression, flatten, isCall } from "../expression.js";
import { type Machine, allTransitions } from "../machine.js";

function hasEffect(statement: Expression): boolean {
  return isCall(statement) || statement.kind === "emptyStack" || flatten([statement]).some(isCall);
}

/** Every statement calls something. */
export function idleStatement(machine: Machine): Diagnostic[] {
  const statements = [
    ...[...machine.states.values()].flatMap(({ entry, exit }) => entry.concat(exit)),
    ...allTransitions(machine).flatMap(({ action }) => action),
  ];
  return statements
    .filter((statement) => !hasEffect(statement))
    .map((statement) =>
      warning(
        "no-effect",
        statement.span,
        "This statement calls nothing.",
        statement.kind === "reference"
          ? `Did you mean ${describeExpression(statement)}()?`
          : "Pass it to a method of the impl, or remove it.",
      ),
    );
}
