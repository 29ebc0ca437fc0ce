import type { Machine } from "../../../model/machine.js";
import { type Lines, braces, spaced, toText } from "../../printing/lines.js";
import { quote } from "../../printing/literals.js";
import { className } from "../../naming/names.js";
import { placeholder } from "../../codegen/stubs.js";
import { type Signature, signaturesOf } from "../../codegen/signatures.js";
import { tsDialect } from "./dialect.js";
import { INDENT, escape, inferredType } from "./names.js";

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
  const members = signaturesOf(machine, false).map(
    (signature) => `${signature.parameters ? "" : "readonly "}${declare(signature)};`,
  );
  return [
    "/** What guards and actions call. */",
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
  const words = new Set(toText(body, INDENT).match(/\w+/g));
  const imported = [
    `type ${machine.name}Impl`,
    ...machine.enums.map(({ name }) => escape(name)).filter((name) => words.has(name)),
  ];
  return toText(
    [
      `import { ${imported.join(", ")} } from "./${escape(className(machine))}.js";`,
      "",
      ...braces(`export class ${machine.name}Host implements ${machine.name}Impl`, body),
    ],
    INDENT,
  );
}
