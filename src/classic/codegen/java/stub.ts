import { INDENT, escape } from "../../../emit/languages/java.js";
import { packageName } from "../../../emit/naming/names.js";
import { type Lines, braces, spaced, toText } from "../../../emit/printing/lines.js";
import { type ImplMember, type Inferred, implMembers, wholeType } from "../../model/impl.js";
import type { Machine } from "../../model/machine.js";
import { typeNamesOfImpl } from "../imports.js";
import { placeholder } from "../stubs.js";
import { javaDialect } from "./dialect.js";
import { importLines, javaType } from "./names.js";

function typeOf(inferred: Inferred): string {
  const type = wholeType(inferred);
  return type ? javaType(type) : "Object";
}

export function javaStub(machine: Machine): string {
  const dialect = javaDialect(machine);
  const member = ({ name, parameters, result }: ImplMember): Lines => {
    const value = (result && placeholder(machine, result, dialect)) ?? "null";
    const head = `public ${result ? typeOf(result) : "void"} ${escape(name)}`;
    if (!parameters) return [`${head} = ${value};`];
    return braces(
      `${head}(${parameters.map((parameter) => `${typeOf(parameter)} ${escape(parameter.name)}`).join(", ")})`,
      result ? [`return ${value};`] : [],
    );
  };
  const home = machine.package.length > 0 ? [`package ${packageName(machine, escape)};`] : [];
  const usesCollections = [...typeNamesOfImpl(machine)].some((name) =>
    /^(List|Set|Map)$/.test(name),
  );
  return toText(
    spaced([
      home,
      [...(usesCollections ? ["import java.util.*;"] : []), ...importLines(machine)],
      braces(`public class ${machine.name}Impl`, spaced(implMembers(machine).map(member))),
    ]),
    INDENT,
  );
}
