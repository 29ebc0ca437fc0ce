import { INDENT, OPT_OUTS, enumCase, escape, forPublicUse } from "../../../emit/languages/swift.js";
import { banner } from "../../../emit/printing/banner.js";
import { spaced, toText } from "../../../emit/printing/lines.js";
import type { Target } from "../../../emit/target.js";
import { lowerChart } from "../../lowering/lower.js";
import type { Chart } from "../../model/chart.js";
import { holds } from "../../model/types.js";
import type { Traits } from "../../program/program.js";
import { hasInside } from "../../program/walk.js";
import {
  type Blanks,
  blankText,
  hostTypesOf,
  importsFor,
  privateTypesOf,
  statusMemoryName,
  wordsForFixedCode,
} from "../api.js";
import { block } from "../braces.js";
import { checkChartNames } from "../name-check.js";
import { printChartProgram } from "../print-program.js";
import { enumOf, hostSignature, printEventMethods, printStatus, printTypes } from "./api.js";
import { swiftDialect } from "./dialect.js";
import { RUNTIME, labelled, nameRules, valueProtocolOf } from "./names.js";

/** Swift's strings compare by their normal form, and an array equals itself even with a NaN in it. */
const TRAITS: Traits = {
  hostThrows: false,
  copiesStructs: true,
  admits: ["Int"],
  comparesNatively: (type) => !hasInside(type, "String", "Double"),
};

function importLines(chart: Chart): string[] {
  return importsFor(chart, "swift").map(({ name }) => `import ${name}`);
}

function printChart(chart: Chart): string {
  const [program, types] = [lowerChart(chart, TRAITS), privateTypesOf(chart, "swift")];
  const printed = printChartProgram(
    program,
    swiftDialect(
      types,
      chart.variables.some(({ type }) => holds(type, "host")),
      valueProtocolOf(chart),
    ),
  );
  const { needs } = printed;
  const access = chart.access?.name === "public" ? "public " : "";
  const memory = statusMemoryName(chart);
  const imports = importLines(chart).filter(
    (line) => !/^import (Foundation|Observation)$/.test(line),
  );
  const log = needs.log === true || needs.tasks === true;
  return RUNTIME.fill({
    words: {
      "public ": access,
      PUBLIC_IMPORT: "public import",
      HOST_PARAMETER: chart.members.length > 0 ? "any Host" : "(any Host)? = nil",
      whipMemory: memory,
      ...wordsForFixedCode(chart, types),
    },
    flags: {
      ...needs,
      log,
      foundation: log || needs.timers === true || hostTypesOf(chart).length > 0,
    },
    slots: {
      head: [`// ${banner(chart)}`, ...OPT_OUTS],
      imports: access !== "" && hostTypesOf(chart).length > 0 ? forPublicUse(imports) : imports,
      types: printTypes(chart, access),
      status: printStatus(program, printed, types, access, memory),
      events: printEventMethods(chart, access),
      structs: spaced([
        enumOf(`fileprivate enum ${types.Node}: Int, CaseIterable, ${valueProtocolOf(chart)}`, [
          ...printed.nodes.values(),
        ]),
        printed.structs,
      ]),
      constants: printed.constants,
      fields: printed.fields,
      methods: printed.methods,
      statics: printed.statics,
    },
  });
}

function printStub(chart: Chart): string {
  const prefix = `${escape(chart.name)}.`;
  const blanks: Blanks = {
    plain: { Bool: "false", Int: "0", Double: "0", String: '""', list: "[]", optional: "nil" },
    enumValue: (_, value) => `.${enumCase(value)}`,
    record: ({ name, fields }, values) =>
      `${prefix}${escape(name)}(${labelled(fields, values).join(", ")})`,
  };
  const methods = chart.members.map((member) =>
    block(
      hostSignature(member, prefix),
      member.result ? [blankText(member.result, blanks) ?? 'fatalError("Not written yet")'] : [],
    ),
  );
  const imports = [
    ...new Set([
      ...(hostTypesOf(chart).length > 0 ? ["import Foundation"] : []),
      ...importLines(chart),
    ]),
  ];
  return toText(
    spaced([
      imports,
      block(`@MainActor final class ${chart.name}Host: ${prefix}Host`, spaced(methods)),
    ]),
    INDENT,
  );
}

export const swiftChart: Target<Chart> = {
  check: (chart) => checkChartNames(chart, nameRules(chart)),
  render: (chart) => [
    {
      path: `${chart.name}.swift`,
      content: printChart(chart),
      declares: { scope: "swift", types: [chart] },
    },
  ],
  stub: printStub,
};
