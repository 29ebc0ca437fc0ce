import { INDENT, ascii, escape, head } from "../../../emit/languages/java.js";
import { enumConstant, packageName } from "../../../emit/naming/names.js";
import { spaced, toText } from "../../../emit/printing/lines.js";
import type { Target } from "../../../emit/target.js";
import { lowerChart } from "../../lowering/lower.js";
import type { Chart, HostMember } from "../../model/chart.js";
import { type Blanks, blankText, importsFor, privateTypesOf, wordsForFixedCode } from "../api.js";
import { block } from "../braces.js";
import { JVM_TRAITS, checkJvmLimits } from "../jvm.js";
import { checkChartNames } from "../name-check.js";
import { printChartProgram } from "../print-program.js";
import { enumOf, hostSignature, printEventMethods, printStatus, printTypes } from "./api.js";
import { javaDialect } from "./dialect.js";
import { RUNTIME, nameRules } from "./names.js";

function importLines(chart: Chart): string[] {
  return importsFor(chart, "java").map(
    ({ name }) => `import ${name.split(".").map(escape).join(".")};`,
  );
}

function printChart(chart: Chart): string {
  const [program, types] = [lowerChart(chart, JVM_TRAITS), privateTypesOf(chart, "java")];
  const printed = printChartProgram(program, javaDialect(chart, types));
  return RUNTIME.fill({
    words: wordsForFixedCode(chart, types),
    flags: { ...printed.needs, noHost: chart.members.length === 0 },
    slots: {
      head: head([chart], packageName(chart, escape)).map(ascii),
      imports: importLines(chart),
      types: printTypes(chart),
      status: printStatus(program, printed, types),
      events: printEventMethods(chart),
      structs: spaced([
        enumOf(`private enum ${types.Node}`, [...printed.nodes.values()]),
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
  const prefix = `${chart.name}.`;
  const blanks: Blanks = {
    plain: {
      Bool: "false",
      Int: "0",
      Double: "0.0",
      String: '""',
      list: "java.util.Collections.emptyList()",
      optional: "null",
    },
    enumValue: ({ name }, value) => `${prefix}${name}.${enumConstant(value)}`,
    record: ({ name }, values) => `new ${prefix}${name}(${values.join(", ")})`,
  };
  const bodyOf = ({ kind, result }: HostMember): string[] => {
    const value = result ? blankText(result, blanks) : "null";
    if (value === undefined) return ['throw new UnsupportedOperationException("Not written yet");'];
    if (kind === "task") return [`return CompletableFuture.completedFuture(${value});`];
    return result ? [`return ${value};`] : [];
  };
  const methods = chart.members.map((member) => [
    "@Override",
    ...block(`public ${hostSignature(member, prefix)}`, bodyOf(member)),
  ]);
  const imports = [
    "import java.util.List;",
    "import java.util.concurrent.CompletableFuture;",
    ...importLines(chart),
  ];
  const home = chart.package.length > 0 ? [`package ${packageName(chart, escape)};`] : [];
  return toText(
    spaced([
      home,
      imports,
      block(`public class ${chart.name}Host implements ${prefix}Host`, spaced(methods)),
    ]),
    INDENT,
  );
}

export const javaChart: Target<Chart> = {
  check: (chart) => [...checkChartNames(chart, nameRules(chart)), ...checkJvmLimits(chart, "Java")],
  render: (chart) => [{ path: `${chart.name}.java`, content: printChart(chart) }],
  stub: printStub,
};
