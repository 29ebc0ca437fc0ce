import { type Diagnostic, error } from "../../../diagnostics/diagnostic.js";
import { INDENT, ascii, escape, head } from "../../../emit/languages/java.js";
import { capitalize, enumConstant, packageName } from "../../../emit/naming/names.js";
import { fixedCode } from "../../../emit/printing/fixed-code.js";
import { spaced, toText } from "../../../emit/printing/lines.js";
import type { CodeOptions, Target } from "../../../emit/target.js";
import type { Chart, HostMember } from "../../model/chart.js";
import { hostMembersOf } from "../../model/children.js";
import { inputsOf } from "../../model/first-values.js";
import { spanOfUse } from "../../model/uses.js";
import { only } from "../../program/build.js";
import { type Blanks, beforeClock, blankText, declarersOf, wordsForAddedMembers } from "../api.js";
import { block } from "../braces.js";
import { JVM_TRAITS, SUPPORT_PACKAGE, checkJvmLimits, jvmImportsOf } from "../jvm.js";
import { checkChartNames } from "../name-check.js";
import { lowerAndPrint } from "../print-chart.js";
import { slotsOf } from "../print-program.js";
import { TYPES_IN_SUPPORT, wordsForFixedCode } from "../private-types.js";
import { type SupportLanguage, supportFiles } from "../support-code.js";
import {
  hostSignature,
  javadocFor,
  printDeclaredTypes,
  printEventMethods,
  printStatus,
  printTypes,
} from "./api.js";
import { javaDialect } from "./dialect.js";
import { boxedType, declaredParameters, nameRules, variable } from "./names.js";
import chartCode from "./Chart.java";
import helperCode from "./Helpers.java";
import supportCode from "./Support.java";

function importLines(chart: Chart): string[] {
  return jvmImportsOf(chart, "java", escape).map((name) => `import ${name};`);
}

const CHART_CODE = fixedCode(chartCode, INDENT);
const SUPPORT: SupportLanguage = {
  fixedCode: fixedCode(supportCode, INDENT),
  helpers: fixedCode(helperCode, INDENT),
  dialect: javaDialect(TYPES_IN_SUPPORT),
  traits: JVM_TRAITS,
  extension: ".java",
  package: SUPPORT_PACKAGE,
  access: { embedded: "", shared: "public " },
};

function printChart(chart: Chart, options: CodeOptions): string {
  const { program, types, printed, support } = lowerAndPrint(chart, options, {
    id: "java",
    support: SUPPORT,
    naming: {
      ownPrefix: "",
      isNested: true,
      supportPrefix: chart.name,
      event: "Event",
      clock: `${chart.name}.Clock`,
    },
    dialectWith: (own) => javaDialect(own, chart),
  });
  const inputs = inputsOf(chart);
  const inputNames = inputs.map(({ name }) => variable(name));
  // The engine inherits the other types.
  const supportImports = only(
    options.support === "shared",
    types.Support,
    `${types.Support}.${types.Clock}`,
  );
  const text = CHART_CODE.fill({
    words: {
      CLOCK: options.support ? types.Clock : "Clock",
      ONLY_INPUTS: declaredParameters(inputs),
      HOST_AND_INPUTS: ["Host host", ...inputs.map((input) => declaredParameters([input]))].join(
        ", ",
      ),
      "INPUT_NAMES ": beforeClock(inputNames),
      TAKE_INPUTS:
        inputs.length > 0 ? ` engine.${printed.takeInputs ?? ""}(${inputNames.join(", ")});` : "",
      WHIP_TREE: printed.tree,
      ...wordsForAddedMembers(chart, printed, "java", capitalize),
      ...wordsForFixedCode(chart, types),
    },
    flags: { ...support.flags, noHost: hostMembersOf(chart).length === 0 },
    slots: {
      ...slotsOf(printed),
      head: head([chart], packageName(chart, escape)).map(ascii),
      imports: [
        ...supportImports.map((name) => `import ${SUPPORT_PACKAGE}.${name};`),
        ...importLines(chart),
      ],
      documentation: javadocFor(chart),
      types: printTypes(chart, types),
      status: printStatus(program, printed),
      events: printEventMethods(chart),
    },
  });
  return text + support.text;
}

function printTypesFile(file: Chart): string {
  const members = spaced([[`private ${file.name}() {}`], ...printDeclaredTypes(file)]);
  return toText(
    [
      ...head([file], packageName(file, escape)).map(ascii),
      "import java.util.List;",
      "import java.util.Objects;",
      ...importLines(file),
      "",
      ...javadocFor(file),
      ...block(`public final class ${file.name}`, members),
    ],
    INDENT,
  );
}

function printStub(chart: Chart): string {
  const prefix = `${chart.name}.`;
  const blanks: Blanks = {
    plain: {
      Bool: "false",
      Int: "0",
      Long: "0L",
      Double: "0.0",
      String: '""',
      list: "java.util.Collections.emptyList()",
      optional: "null",
    },
    enumValue: (type, value) => `${boxedType(type, undefined, prefix)}.${enumConstant(value)}`,
    record: (type, values) => `new ${boxedType(type, undefined, prefix)}(${values.join(", ")})`,
  };
  const bodyOf = ({ kind, result, item }: HostMember): string[] => {
    const value = result ? blankText(result, blanks) : item ? undefined : "null";
    if (value === undefined) return ['throw new UnsupportedOperationException("Not written yet");'];
    if (kind === "task") return [`return CompletableFuture.completedFuture(${value});`];
    return result ? [`return ${value};`] : [];
  };
  const methods = hostMembersOf(chart).map((member) => [
    "@Override",
    ...block(`public ${hostSignature(chart, member, prefix)}`, bodyOf(member)),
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

/** A stream ends with an empty `Optional`, so none of its items can be nil. */
function checkStreams({ members }: Chart): Diagnostic[] {
  return members
    .filter(({ item }) => item?.kind === "optional")
    .map(({ span }) =>
      error(
        "invalid-type",
        span,
        "In Java, a stream's items cannot be optional.",
        "Put the optional into a record.",
      ),
    );
}

/** Each chart has a type of its own for a stream's items, so one method cannot serve two. */
function checkInheritedStreams(chart: Chart): Diagnostic[] {
  return hostMembersOf(chart).flatMap((member) => {
    const [first, second] = member.item ? declarersOf(chart, member) : [];
    return first && second
      ? error(
          "name-clash",
          spanOfUse(chart, second),
          `${first.name} and ${second.name} both have a stream ${member.name}, and in Java one method cannot serve both.`,
          "Rename one of them.",
        )
      : [];
  });
}

export const javaChart: Target<Chart> = {
  check: (chart, options) => [
    ...checkChartNames(chart, nameRules(chart), options),
    ...checkJvmLimits(chart, "Java"),
    ...checkStreams(chart),
    ...checkInheritedStreams(chart),
  ],
  render: (chart, options) => [
    { path: `${chart.name}.java`, content: printChart(chart, options) },
    ...supportFiles(SUPPORT, options, true),
  ],
  stub: printStub,
};

export const javaTypes: Target<Chart> = {
  check: javaChart.check,
  render: (file) => [{ path: `${file.name}.java`, content: printTypesFile(file) }],
};
