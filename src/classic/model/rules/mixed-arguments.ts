import { type Diagnostic, warning } from "../../../diagnostics/diagnostic.js";
import { lineOf } from "../../../diagnostics/problem.js";
import { groupBy } from "../../../support/group.js";
import { typeOf } from "../expression.js";
import { type Machine, allParts } from "../machine.js";
import { isNumeric } from "../types.js";

/**
 * No parameter of the impl gets an Int from one call and a Double from another. Whip converts
 * neither, as the impl may have a method for each.
 */
export function mixedArguments(machine: Machine): Diagnostic[] {
  if (!allParts(machine).some((part) => typeOf(part)?.kind === "Double")) return [];
  const numbers = allParts(machine).flatMap((part) => {
    if (part.kind !== "reference" || part.root !== "impl" || !part.args) return [];
    const { path, args } = part;
    return args.flatMap((argument, index) => {
      const type = typeOf(argument);
      const place = `${path.join(".")} ${index} ${args.length}`;
      return isNumeric(type) ? [{ argument, path, place, isDouble: type?.kind === "Double" }] : [];
    });
  });
  return [...groupBy(numbers, ({ place }) => place).values()].flatMap((uses) => {
    const double = uses.find(({ isDouble }) => isDouble);
    if (!double) return [];
    const message = `This is Int, and ${double.path.join(".")} gets a Double here on line ${lineOf(double.argument.span)}.`;
    const hint = "Kotlin and Swift would need a method for each. Give both calls one type.";
    return uses
      .filter(({ isDouble }) => !isDouble)
      .map(({ argument }) => warning("type-mismatch", argument.span, message, hint));
  });
}
