import { INDENT, KEEP_LAYOUT, escape } from "../../../emit/languages/typescript.js";
import { type Lines, braces, spaced, toText } from "../../../emit/printing/lines.js";
import { quote } from "../../../emit/printing/literals.js";
import { type Machine, allParts } from "../../model/machine.js";
import { typeNamesOfImpl } from "../imports.js";
import { className } from "../names.js";
import { type Signature, signaturesOf } from "../signatures.js";
import { placeholder } from "../stubs.js";
import { tsDialect } from "./dialect.js";
import { importLines, inferredType } from "./names.js";

function declare({ name, parameters, required, result }: Signature): string {
  const type = result ? inferredType(result) : "void";
  const declared = parameters?.map(
    (parameter, index) =>
      `${escape(parameter.name)}${index < required ? "" : "?"}: ${inferredType(parameter)}`,
  );
  // In an interface, a bare `new(…)` would describe a constructor.
  return `${name === "new" ? quote(name) : name}${declared ? `(${declared.join(", ")})` : ""}: ${type}`;
}

export function implInterface(machine: Machine): Lines {
  const signatures = signaturesOf(machine, false);
  const members = signatures.map(
    (signature) => `${signature.parameters ? "" : "readonly "}${declare(signature)};`,
  );
  // An object literal may have only the members of its interface, and earlier releases called this one.
  const called = new Set(signatures.map(({ name }) => name));
  const retired = new Set(
    allParts(machine).flatMap((part) =>
      part.kind === "emptyStack" && !called.has(part.name) ? part.name : [],
    ),
  );
  for (const name of retired) members.push("/** Never called. */", `${name}?(): void;`);
  return [
    "/** What guards and actions call. */",
    KEEP_LAYOUT,
    ...braces(`export interface ${machine.name}Impl`, members),
  ];
}

export function tsStub(machine: Machine): string {
  const dialect = tsDialect(machine);
  const member = (signature: Signature): Lines => {
    const value = signature.result && placeholder(machine, signature.result, dialect);
    if (!signature.parameters)
      return [
        value === undefined
          ? `declare ${declare(signature)};`
          : `${declare(signature)} = ${value};`,
      ];
    return braces(
      declare(signature),
      signature.result
        ? [value === undefined ? 'throw new Error("Not written yet");' : `return ${value};`]
        : [],
    );
  };
  const body = spaced(signaturesOf(machine, true).map(member));
  const used = typeNamesOfImpl(machine);
  const imported = [
    `type ${machine.name}Impl`,
    ...machine.enums.filter(({ name }) => used.has(name)).map(({ name }) => escape(name)),
  ];
  return toText(
    [
      `import { ${imported.join(", ")} } from "./${escape(className(machine))}.js";`,
      ...importLines(machine, used),
      "",
      ...braces(`export class ${machine.name}Host implements ${machine.name}Impl`, body),
    ],
    INDENT,
  );
}
