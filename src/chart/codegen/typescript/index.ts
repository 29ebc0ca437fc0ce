import { INDENT, KEEP_LAYOUT } from "../../../emit/languages/typescript.js";
import { banner } from "../../../emit/printing/banner.js";
import { spaced, toText } from "../../../emit/printing/lines.js";
import { quote } from "../../../emit/printing/literals.js";
import type { Target } from "../../../emit/target.js";
import { lowerChart } from "../../lowering/lower.js";
import type { Chart, HostMember } from "../../model/chart.js";
import type { DataType } from "../../model/types.js";
import type { Traits } from "../../program/program.js";
import {
  type Blanks,
  blankText,
  hostNamesIn,
  hostTypesOf,
  importsFor,
  privateTypesOf,
  typesOfMember,
  wordsForFixedCode,
} from "../api.js";
import { block } from "../braces.js";
import { linesOf } from "../code.js";
import { checkChartNames } from "../name-check.js";
import { printChartProgram } from "../print-program.js";
import { hostSignature, printEventMethods, printStatusMaker, printTypes } from "./api.js";
import { objectLiteral, tsDialect } from "./dialect.js";
import { RUNTIME, exportedName, nameRules } from "./names.js";

const TRAITS: Traits = {
  hostThrows: true,
  copiesStructs: false,
  reusesMemory: true,
  sharesTransitions: true,
  admits: ["Int", "list", "optional", "record"],
  comparesNatively: (type) =>
    type.kind === "optional" && !("of" in type.of) && type.of.kind !== "record",
};

/** The compiler may refuse an import that is unused. */
function importLines(chart: Chart, types: readonly DataType[]): string[] {
  const used = hostNamesIn(types, "ts");
  return importsFor(chart, "ts")
    .filter(({ name }) => used.has(name))
    .map(({ name, from = "" }) => `import type { ${name} } from ${quote(from)};`);
}

function printChart(chart: Chart): string {
  const [program, types] = [lowerChart(chart, TRAITS), privateTypesOf(chart, "ts")];
  const printed = printChartProgram(program, tsDialect(chart, types));
  const nodes = objectLiteral(
    [...printed.nodes.values()].map((name, index) => [name, String(index)]),
  );
  const imports = importLines(chart, hostTypesOf(chart));
  return RUNTIME.fill({
    words: {
      HOST_PARAMETER: `${chart.name}Host${chart.members.length > 0 ? "" : " = {}"}`,
      ...wordsForFixedCode(chart, types),
    },
    flags: printed.needs,
    slots: {
      banner: [`// ${banner(chart)}`],
      imports: imports.flatMap((line) => [KEEP_LAYOUT, line, ""]),
      types: printTypes(chart),
      events: printEventMethods(chart),
      structs: spaced([
        [KEEP_LAYOUT, ...linesOf(`const ${types.Node} = ${nodes};`)],
        printed.structs,
      ]),
      constants: printed.constants,
      fields: printed.fields,
      methods: printed.methods,
      statics: spaced([printed.statics, printStatusMaker(program, printed, types)]),
    },
  });
}

function declaredIn(type: DataType): string[] {
  if ("of" in type) return declaredIn(type.of);
  return type.kind === "enum" || type.kind === "record" ? [type.name] : [];
}

function printStub(chart: Chart): string {
  const blanks: Blanks = {
    plain: { Bool: "false", Int: "0", Double: "0", String: '""', list: "[]", optional: "null" },
    enumValue: (_, value) => quote(value),
    record: ({ fields }, values) =>
      objectLiteral(fields.map(({ name }, index) => [name, values[index] ?? ""])),
  };
  const bodyOf = ({ result }: HostMember): string[] => {
    const value = result && blankText(result, blanks);
    if (value !== undefined) return linesOf(`return ${value};`);
    return result ? ['throw new Error("Not written yet");'] : [];
  };
  const used = chart.members.flatMap(typesOfMember);
  const own = [...new Set(["Host", ...used.flatMap(declaredIn)])].map((name) =>
    exportedName(chart, name),
  );
  const methods = chart.members.map((member) =>
    block((member.kind === "task" ? "async " : "") + hostSignature(chart, member), bodyOf(member)),
  );
  const imports = [
    `import type { ${own.join(", ")} } from "./${chart.name}.js";`,
    ...importLines(chart, used),
  ];
  return toText(
    spaced([
      imports,
      block(`export class App${chart.name}Host implements ${chart.name}Host`, spaced(methods)),
    ]),
    INDENT,
  );
}

export const typescriptChart: Target<Chart> = {
  check: (chart) => checkChartNames(chart, nameRules(chart)),
  render: (chart) => [{ path: `${chart.name}.ts`, content: printChart(chart) }],
  stub: printStub,
};
