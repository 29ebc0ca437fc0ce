import { INDENT, escape, packageLines } from "../../../emit/languages/kotlin.js";
import { enumConstant, packageName } from "../../../emit/naming/names.js";
import { banner } from "../../../emit/printing/banner.js";
import { spaced, toText } from "../../../emit/printing/lines.js";
import type { Target } from "../../../emit/target.js";
import { lowerChart } from "../../lowering/lower.js";
import type { Chart } from "../../model/chart.js";
import {
  type Blanks,
  blankText,
  importsFor,
  privateTypesOf,
  statusMemoryName,
  wordsForFixedCode,
} from "../api.js";
import { block } from "../braces.js";
import { JVM_TRAITS, checkJvmLimits } from "../jvm.js";
import { checkChartNames } from "../name-check.js";
import { printChartProgram } from "../print-program.js";
import { enumClass, hostSignature, printEventMethods, printStatus, printTypes } from "./api.js";
import { kotlinDialect } from "./dialect.js";
import { RUNTIME, nameRules } from "./names.js";

function importLines(chart: Chart): string[] {
  return importsFor(chart, "kotlin").map(
    ({ name }) => `import ${name.split(".").map(escape).join(".")}`,
  );
}

function printChart(chart: Chart): string {
  const [program, types] = [lowerChart(chart, JVM_TRAITS), privateTypesOf(chart, "kotlin")];
  const printed = printChartProgram(program, kotlinDialect(types));
  const [memory, aliases] = [statusMemoryName(chart), new Set<string>()];
  const declarations = printTypes(chart, printed, types, aliases);
  return RUNTIME.fill({
    words: {
      ACCESS: chart.access?.name === "internal" ? "internal" : "public",
      HOST_PARAMETER: chart.members.length > 0 ? "Host" : "Host? = null",
      whipMemory: memory,
      ...wordsForFixedCode(chart, types),
      Xyz: escape(chart.name),
    },
    flags: { ...printed.needs, noHost: chart.members.length === 0 },
    slots: {
      banner: [`// ${banner(chart)}`],
      package: packageLines(chart),
      imports: [...importLines(chart), ...aliases],
      types: declarations,
      status: printStatus(program, printed, types, memory),
      events: printEventMethods(chart),
      structs: spaced([
        enumClass(`internal enum class ${types.Node}`, [...printed.nodes.values()]),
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
  const own = (name: string): string => `${escape(chart.name)}.${escape(name)}`;
  const blanks: Blanks = {
    plain: {
      Bool: "false",
      Int: "0",
      Double: "0.0",
      String: '""',
      list: "emptyList()",
      optional: "null",
    },
    enumValue: ({ name }, value) => `${own(name)}.${enumConstant(value)}`,
    record: ({ name }, values) => `${own(name)}(${values.join(", ")})`,
  };
  const methods = chart.members.map((member) => [
    `override ${hostSignature(member, { own })} ${member.result ? `= ${blankText(member.result, blanks) ?? "TODO()"}` : "{}"}`,
  ]);
  const host = block(`class ${chart.name}Host : ${own("Host")}`, spaced(methods));
  return toText([...packageLines(chart), ...spaced([importLines(chart), host])], INDENT);
}

export const kotlinChart: Target<Chart> = {
  check: (chart) => [
    ...checkChartNames(chart, nameRules(chart)),
    ...checkJvmLimits(chart, "Kotlin"),
  ],
  render: (chart) => [
    {
      path: `${chart.name}.kt`,
      content: printChart(chart),
      declares: { scope: `kotlin ${packageName(chart)}`, types: [chart] },
    },
  ],
  stub: printStub,
};
