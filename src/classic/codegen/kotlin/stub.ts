import { INDENT, escape, packageLines } from "../../../emit/languages/kotlin.js";
import { type Lines, braces, spaced, toText } from "../../../emit/printing/lines.js";
import { type ImplMember, type Inferred, implMembers } from "../../model/impl.js";
import type { Machine } from "../../model/machine.js";
import { placeholder, typeOrAny } from "../stubs.js";
import { kotlinDialect } from "./dialect.js";
import { importLines, kotlinType } from "./names.js";

const typeOf = (inferred: Inferred): string => typeOrAny(inferred, kotlinType);

export function kotlinStub(machine: Machine): string {
  const dialect = kotlinDialect(machine);
  const member = ({ name, parameters, result }: ImplMember): Lines => {
    const value = result && (placeholder(machine, result, dialect) ?? "kotlin.TODO()");
    if (!parameters)
      return [
        `val ${escape(name)}: ${typeOf(result ?? { optional: false })} get() = ${value ?? "Unit"}`,
      ];
    const head = `fun ${escape(name)}(${parameters.map((parameter) => `${escape(parameter.name)}: ${typeOf(parameter)}`).join(", ")})`;
    return [result ? `${head}: ${typeOf(result)} = ${value ?? ""}` : `${head} {}`];
  };
  return toText(
    [
      ...packageLines(machine),
      ...importLines(machine),
      ...braces(`class ${machine.name}Impl`, spaced(implMembers(machine).map(member))),
    ],
    INDENT,
  );
}
