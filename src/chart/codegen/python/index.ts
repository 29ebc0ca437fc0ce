import { INDENT } from "../../../emit/languages/python.js";
import { enumConstant } from "../../../emit/naming/names.js";
import { banner } from "../../../emit/printing/banner.js";
import { spaced, toText } from "../../../emit/printing/lines.js";
import type { Target } from "../../../emit/target.js";
import { lowerChart } from "../../lowering/lower.js";
import type { Chart } from "../../model/chart.js";
import { type DataType, holds } from "../../model/types.js";
import type { Traits } from "../../program/program.js";
import { hasInside } from "../../program/walk.js";
import {
  type Blanks,
  blankText,
  declaredTypeNames,
  hostNamesIn,
  hostTypesOf,
  importsFor,
  privateTypesOf,
  typesOfMember,
  wordsForFixedCode,
} from "../api.js";
import { checkChartNames } from "../name-check.js";
import { printChartProgram } from "../print-program.js";
import { hostSignature, printEventMethods, printStatus, printTypes, topLevel } from "./api.js";
import { pythonDialect, suite } from "./dialect.js";
import { RUNTIME, exportedName, nameRules } from "./names.js";

/** Inside a tuple, a NaN equals itself. */
const TRAITS: Traits = {
  hostThrows: true,
  copiesStructs: false,
  admits: ["Int", "Double", "list"],
  comparesNatively: (type) => !hasInside(type, "Double"),
};

function importLines(chart: Chart, types: readonly DataType[]): string[] {
  const used = hostNamesIn(types, "python");
  return importsFor(chart, "python")
    .filter(({ name }) => used.has(name))
    .map(({ name, from = "" }) => `from ${from} import ${name}`);
}

function printChart(chart: Chart): string {
  const [program, types] = [lowerChart(chart, TRAITS), privateTypesOf(chart, "python", "_")];
  const printed = printChartProgram(program, pythonDialect(chart, types));
  const nodes = suite(
    `class ${types.Node}`,
    [...printed.nodes.values()].map((name, index) => `${name} = ${index}`),
  );
  const imports = importLines(chart, hostTypesOf(chart));
  return RUNTIME.fill({
    words: {
      HOST_PARAMETER: `${chart.name}Host${chart.members.length > 0 ? "" : " | None = None"}`,
      ...wordsForFixedCode(chart, types),
    },
    flags: printed.needs,
    slots: {
      banner: [`# ${banner(chart)}`],
      // Only annotations use them, so none can be circular.
      imports: imports.length > 0 ? ["", ...suite("if _typing.TYPE_CHECKING", imports)] : [],
      types: printTypes(chart),
      status: printStatus(program, printed, types),
      events: printEventMethods(chart),
      structs: spaced([nodes, printed.structs]),
      constants: printed.constants,
      fields: printed.fields,
      methods: printed.methods,
      statics: printed.statics,
    },
  });
}

function printStub(chart: Chart): string {
  const blanks: Blanks = {
    plain: { Bool: "False", Int: "0", Double: "0.0", String: '""', list: "[]", optional: "None" },
    enumValue: ({ name }, value) => `${exportedName(chart, name)}.${enumConstant(value)}`,
    record: ({ name }, values) => `${exportedName(chart, name)}(${values.join(", ")})`,
  };
  const methods = chart.members.map((member) => {
    const value = member.result && blankText(member.result, blanks);
    const body =
      value === undefined
        ? member.result
          ? ["raise NotImplementedError"]
          : []
        : [`return ${value}`];
    return suite(hostSignature(chart, member, false), body);
  });
  const used = chart.members.flatMap(typesOfMember);
  const own = [
    "Host",
    ...chart.types
      .map(({ name }) => name)
      .filter((name) => declaredTypeNames(chart).includes(name)),
  ].map((name) => exportedName(chart, name));
  const imports = spaced([
    ["from __future__ import annotations"],
    used.some((type) => holds(type, "list")) ? ["import typing as _typing"] : [],
    [`from ${chart.name} import ${own.join(", ")}`, ...importLines(chart, used)],
  ]);
  return toText(
    topLevel([imports, suite(`class App${chart.name}Host(${chart.name}Host)`, spaced(methods))]),
    INDENT,
  );
}

export const pythonChart: Target<Chart> = {
  check: (chart) => checkChartNames(chart, nameRules(chart)),
  render: (chart) => [{ path: `${chart.name}.py`, content: printChart(chart) }],
  stub: printStub,
};
