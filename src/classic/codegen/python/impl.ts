import { INDENT, escape, local, member } from "../../../emit/languages/python.js";
import { uniqueNames } from "../../../emit/naming/names.js";
import { type Lines, spaced, toText } from "../../../emit/printing/lines.js";
import type { Inferred } from "../../model/impl.js";
import type { Machine } from "../../model/machine.js";
import { typeNamesOfImpl } from "../imports.js";
import { className } from "../names.js";
import { type Signature, signaturesOf } from "../signatures.js";
import { placeholder } from "../stubs.js";
import { pythonDialect, suite } from "./dialect.js";
import { type Types, importLines, typesAmong } from "./names.js";

interface Members {
  readonly types: Types;
  readonly lines: Lines;
}

function printMembers(machine: Machine, isProtocol: boolean): Members {
  const signatures = signaturesOf(machine, !isProtocol);
  const types = typesAmong(signatures.map(({ name }) => member(name)));
  const dialect = pythonDialect(machine, types);
  const typeOf = ({ type, optional }: Inferred): string =>
    type ? types.of(type) + (optional ? " | None" : "") : "_typing.Any";
  const print = ({ name, parameters, required, result }: Signature): Lines => {
    const unique = uniqueNames();
    const declared = (parameters ?? []).map((parameter, index) =>
      index < required
        ? `${unique(local(parameter.name))}: ${typeOf(parameter)}`
        : `${unique(local(parameter.name))}: ${typeOf(isProtocol ? parameter : { ...parameter, optional: true })} = ${isProtocol ? "..." : "None"}`,
    );
    // Positional only, so that the host may name its parameters as it likes.
    const list = ["self", ...declared, ...(isProtocol && declared.length > 0 ? ["/"] : [])].join(
      ", ",
    );
    const head = `def ${member(name)}(${list}) -> ${result ? typeOf(result) : isProtocol ? types.builtIn("object") : "None"}`;
    const value = result && placeholder(machine, result, dialect);
    const body = result
      ? [value === undefined ? "raise NotImplementedError" : `return ${value}`]
      : [];
    return [
      ...(parameters ? [] : ["@property"]),
      ...(isProtocol ? [`${head}: ...`] : suite(head, body)),
    ];
  };
  // A member named `property` hides the decorator from those below it.
  const ordered = [...signatures].sort(
    (a, b) => Number(a.name === "property") - Number(b.name === "property"),
  );
  return { types, lines: spaced(ordered.map(print)) };
}

export function implProtocol(machine: Machine): Members {
  const { types, lines } = printMembers(machine, true);
  return {
    types,
    lines: suite(
      `class ${machine.name}Impl(_typing.Protocol)`,
      spaced([['"""What guards and actions call."""'], lines]),
    ),
  };
}

export function pythonStub(machine: Machine): string {
  const { types, lines } = printMembers(machine, false);
  const used = typeNamesOfImpl(machine);
  const enums = machine.enums.filter(({ name }) => used.has(name)).map(({ name }) => escape(name));
  const hasAny = signaturesOf(machine, true).some(({ parameters = [], result }) =>
    [...parameters, ...(result ? [result] : [])].some(({ type }) => !type),
  );
  const imports = [
    ["from __future__ import annotations"],
    [
      ...(types.qualified ? ["import builtins as _builtins"] : []),
      ...(hasAny ? ["import typing as _typing"] : []),
    ],
    enums.length > 0 ? [`from ${escape(className(machine))} import ${enums.join(", ")}`] : [],
    importLines(machine, used, used),
  ];
  return toText([...spaced(imports), "", "", ...suite(`class ${machine.name}Host`, lines)], INDENT);
}
