import { INDENT, escape, local } from "../../../emit/languages/swift.js";
import { type Lines, braces, spaced, toText } from "../../../emit/printing/lines.js";
import { type ImplMember, type Inferred, implMembers } from "../../model/impl.js";
import { type Machine, isPublic } from "../../model/machine.js";
import { placeholder, typeOrAny } from "../stubs.js";
import { swiftDialect } from "./dialect.js";
import { importLines, swiftType } from "./names.js";

const typeOf = (inferred: Inferred): string => typeOrAny(inferred, swiftType);

export function swiftStub(machine: Machine): string {
  const dialect = swiftDialect(machine);
  const member = ({ name, parameters, result }: ImplMember): Lines => {
    const body = result
      ? [placeholder(machine, result, dialect) ?? 'Swift.fatalError("Not written yet")']
      : [];
    if (!parameters)
      return braces(`var ${escape(name)}: ${typeOf(result ?? { optional: false })}`, body);
    const declared = parameters.map(
      (parameter) => `_ ${local(parameter.name)}: ${typeOf(parameter)}`,
    );
    return braces(
      `func ${escape(name)}(${declared.join(", ")})${result ? ` -> ${typeOf(result)}` : ""}`,
      body,
    );
  };
  const head = `${machine.onMainActor ? "@MainActor " : ""}${isPublic(machine) ? "public " : ""}final class ${machine.name}Impl`;
  const members = [
    isPublic(machine) ? ["public init() {}"] : [],
    ...implMembers(machine).map(member),
  ];
  return toText(spaced([importLines(machine), braces(head, spaced(members))]), INDENT);
}
