import { INDENT, escape, packageLines } from "../../../emit/languages/kotlin.js";
import { enumConstant, packageName } from "../../../emit/naming/names.js";
import { banner } from "../../../emit/printing/banner.js";
import { fixedCode } from "../../../emit/printing/fixed-code.js";
import { spaced, spacedIfLong, toText } from "../../../emit/printing/lines.js";
import type { CodeOptions, Target } from "../../../emit/target.js";
import type { Chart, HostMember } from "../../model/chart.js";
import { hostMembersOf } from "../../model/children.js";
import { inputsOf } from "../../model/first-values.js";
import { only } from "../../program/build.js";
import {
  type Blanks,
  beforeClock,
  blankText,
  statusMemoryName,
  wordsForAddedMembers,
} from "../api.js";
import { block, docCommentFor } from "../braces.js";
import { JVM_TRAITS, SUPPORT_PACKAGE, checkJvmLimits, jvmImportsOf } from "../jvm.js";
import { checkChartNames } from "../name-check.js";
import { lowerAndPrint } from "../print-chart.js";
import { slotsOf } from "../print-program.js";
import { TYPES_IN_SUPPORT, wordsForFixedCode } from "../private-types.js";
import { type SupportLanguage, importedSupportTypes, supportFiles } from "../support-code.js";
import {
  hostSignature,
  printDeclaredTypes,
  printEventMethods,
  printStatus,
  printTypes,
} from "./api.js";
import { kotlinDialect } from "./dialect.js";
import { declaredParameters, isPublic, kotlinType, nameRules } from "./names.js";
import chartCode from "./Chart.kt";
import helperCode from "./Helpers.kt";
import supportCode from "./Support.kt";

export function importLines(chart: Chart): string[] {
  return [...new Set(jvmImportsOf(chart, "kotlin", escape))].map((name) => `import ${name}`);
}

const CHART_CODE = fixedCode(chartCode, INDENT);
const SUPPORT: SupportLanguage = {
  fixedCode: fixedCode(supportCode, INDENT),
  helpers: fixedCode(helperCode, INDENT),
  dialect: kotlinDialect(TYPES_IN_SUPPORT),
  traits: { ...JVM_TRAITS, copiesRecords: true, canResume: true },
  extension: ".kt",
  package: SUPPORT_PACKAGE,
  access: { embedded: "private ", shared: "internal " },
};

function printChart(chart: Chart, options: CodeOptions): string {
  const { program, types, printed, support } = lowerAndPrint(chart, options, {
    id: "kotlin",
    support: SUPPORT,
    naming: {
      ownPrefix: "",
      isNested: true,
      supportPrefix: chart.name,
      event: "Event",
      clock: `${escape(chart.name)}.Clock`,
    },
    dialectWith: (own) => kotlinDialect(own, chart),
  });
  const [memory, aliases] = [statusMemoryName(chart), new Set<string>()];
  const inputs = inputsOf(chart).map(({ name }) => escape(name));
  const declarations = printTypes(chart, aliases);
  const text = CHART_CODE.fill({
    words: {
      ACCESS: isPublic(chart) ? "public" : "internal",
      HOST_PARAMETER: hostMembersOf(chart).length > 0 ? "Host" : "Host? = null",
      CLOCK: options.support ? types.Clock : "Clock",
      "INPUTS ": beforeClock(declaredParameters(inputsOf(chart))),
      "INPUT_NAMES ": beforeClock(inputs),
      WHIP_TREE: printed.tree,
      whipMemory: memory,
      ...wordsForAddedMembers(chart, printed, "kotlin"),
      ...wordsForFixedCode(chart, types),
      Xyz: escape(chart.name),
    },
    flags: { ...support.flags, noHost: hostMembersOf(chart).length === 0 },
    slots: {
      ...slotsOf(printed),
      banner: [`// ${banner(chart)}`],
      package: packageLines(chart),
      supportImports: importedSupportTypes(printed, options).map(
        (name) => `import ${SUPPORT_PACKAGE}.${name}`,
      ),
      imports: [...new Set([...importLines(chart), ...aliases])],
      documentation: docCommentFor(chart),
      types: declarations,
      status: printStatus(program, printed, memory),
      inputs: only(
        inputs.length > 0,
        "",
        `init { engine.${printed.takeInputs ?? ""}(${inputs.join(", ")}) }`,
      ),
      events: printEventMethods(chart),
    },
  });
  return text + support.text;
}

function printTypesFile(file: Chart): string {
  const head = `${isPublic(file) ? "public" : "internal"} object ${escape(file.name)}`;
  const body = [...docCommentFor(file), ...block(head, spacedIfLong(printDeclaredTypes(file)))];
  return toText(
    [
      `// ${banner(file)}`,
      '@file:Suppress("ktlint", "detekt:all")',
      "",
      ...packageLines(file),
      ...spaced([importLines(file), body]),
    ],
    INDENT,
  );
}

/** For code outside the chart's class. */
export function blanksWith(own: (name: string) => string): Blanks {
  return {
    plain: {
      Bool: "false",
      Int: "0",
      Long: "0L",
      Double: "0.0",
      String: '""',
      list: "emptyList()",
      optional: "null",
    },
    enumValue: (type, value) => `${kotlinType(type, { own })}.${enumConstant(value)}`,
    record: (type, values) => `${kotlinType(type, { own })}(${values.join(", ")})`,
  };
}

function printStub(chart: Chart): string {
  const own = (name: string): string => `${escape(chart.name)}.${escape(name)}`;
  const blanks = blanksWith(own);
  const bodyOf = ({ result, item }: HostMember): string => {
    if (item) return "= kotlinx.coroutines.flow.emptyFlow()";
    return result ? `= ${blankText(result, blanks) ?? "TODO()"}` : "{}";
  };
  const methods = hostMembersOf(chart).map((member) => [
    `override ${hostSignature(member, { own })} ${bodyOf(member)}`,
  ]);
  const host = block(`class ${chart.name}Host : ${own("Host")}`, spaced(methods));
  return toText([...packageLines(chart), ...spaced([importLines(chart), host])], INDENT);
}

export const kotlinChart: Target<Chart> = {
  check: (chart, options) => [
    ...checkChartNames(chart, nameRules(chart), options),
    ...checkJvmLimits(chart, "Kotlin"),
  ],
  render: (chart, options) => [
    {
      path: `${chart.name}.kt`,
      content: printChart(chart, options),
      declares: { scope: `kotlin ${packageName(chart)}`, types: [chart] },
    },
    ...supportFiles(SUPPORT, options, isPublic(chart)),
  ],
  stub: printStub,
};

export const kotlinTypes: Target<Chart> = {
  check: kotlinChart.check,
  render: (file) => [
    {
      path: `${file.name}.kt`,
      content: printTypesFile(file),
      declares: { scope: `kotlin ${packageName(file)}`, types: [file] },
    },
  ],
};
