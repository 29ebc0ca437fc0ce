import {
  INDENT,
  OPT_OUTS,
  enumCase,
  escape,
  forPublicUse,
  local,
} from "../../../emit/languages/swift.js";
import { banner } from "../../../emit/printing/banner.js";
import { fixedCode } from "../../../emit/printing/fixed-code.js";
import { spaced, spacedIfLong, toText } from "../../../emit/printing/lines.js";
import type { CodeOptions, Target } from "../../../emit/target.js";
import type { Chart } from "../../model/chart.js";
import { hostMembersOf, wholeOf } from "../../model/children.js";
import { inputsOf } from "../../model/first-values.js";
import { containsType } from "../../model/types.js";
import { only } from "../../program/build.js";
import type { Traits } from "../../program/program.js";
import { hasInside } from "../../program/walk.js";
import {
  type Blanks,
  addedTypeName,
  beforeClock,
  blankText,
  hostTypesOf,
  importsFor,
  statusMemoryName,
  wordsForAddedMembers,
} from "../api.js";
import { block } from "../braces.js";
import { checkChartNames } from "../name-check.js";
import { lowerAndPrint } from "../print-chart.js";
import { slotsOf } from "../print-program.js";
import { TYPES_IN_SUPPORT, wordsForFixedCode } from "../private-types.js";
import { type SupportLanguage, supportFiles } from "../support-code.js";
import {
  docCommentOf,
  hostSignature,
  printDeclaredTypes,
  printEventMethods,
  printStatus,
  printTypes,
} from "./api.js";
import { swiftDialect } from "./dialect.js";
import { declaredParameters, isPublic, labelled, nameRules, swiftType } from "./names.js";
import chartCode from "./Chart.swift";
import helperCode from "./Helpers.swift";
import supportCode from "./Support.swift";
import typesCode from "./Types.swift";

/** Swift's strings compare by their normal form, and an array equals itself even with a NaN in it. */
const TRAITS: Traits = {
  hostThrows: false,
  canResume: true,
  admits: ["Int", "Long"],
  comparesNatively: (type) => !hasInside(type, "String", "Double"),
};

export function importLines(chart: Chart): string[] {
  return importsFor(chart, "swift").map(({ name }) => `import ${name}`);
}

const CHART_CODE = fixedCode(chartCode, INDENT);
const SUPPORT: SupportLanguage = {
  fixedCode: fixedCode(supportCode, INDENT),
  helpers: fixedCode(helperCode, INDENT),
  dialect: swiftDialect(TYPES_IN_SUPPORT, false),
  traits: TRAITS,
  extension: ".swift",
  package: "",
  access: { embedded: "private ", shared: "" },
};

/** For each module that the code itself may import, a type whose alias makes a public import of it count as used. */
const USED_TYPES = {
  Foundation: "Date",
  Observation: "ObservationRegistrar",
  Combine: "ObservableObjectPublisher",
};

function publicImportOf(chart: Chart, name: keyof typeof USED_TYPES): string[] {
  return [
    `public import ${name}`,
    `@usableFromInline typealias ${chart.name}Whip${USED_TYPES[name]} = ${name}.${USED_TYPES[name]}`,
  ];
}

function printTypesFile(file: Chart): string {
  const [access, hasHostTypes] = [isPublic(file) ? "public " : "", hostTypesOf(file).length > 0];
  const valueProtocol = addedTypeName(file, `${file.name}WhipValue`, "swift");
  const imports = hasHostTypes
    ? importLines(file).filter((line) => line !== "import Foundation")
    : [];
  return fixedCode(typesCode, INDENT).fill({
    words: { "public enum": `${access}enum`, WhipValue: valueProtocol, Xyz: file.name },
    flags: { foundation: hasHostTypes },
    slots: {
      head: [`// ${banner(file)}`, ...OPT_OUTS],
      publicImports: publicImportOf(file, "Foundation"),
      imports: access === "" ? imports : forPublicUse(imports),
      documentation: docCommentOf(file),
      types: spacedIfLong(printDeclaredTypes(file, { access, valueProtocol })),
    },
  });
}

function printChart(chart: Chart, options: CodeOptions): string {
  const { program, types, printed, support } = lowerAndPrint(chart, options, {
    id: "swift",
    support: SUPPORT,
    naming: {
      ownPrefix: "",
      isNested: true,
      supportPrefix: chart.name,
      event: "Event",
      clock: `${escape(chart.name)}.Clock`,
    },
    dialectWith: (own) =>
      swiftDialect(
        own,
        wholeOf(chart).variables.some(({ type }) => containsType(type, "host")),
      ),
  });
  const [access, memory] = [isPublic(chart) ? "public " : "", statusMemoryName(chart)];
  const [hasHostTypes, inputs] = [hostTypesOf(chart).length > 0, inputsOf(chart)];
  const needsFoundation =
    hasHostTypes || ["log", "tasks", "timers", "tracing"].some((name) => support.flags[name]);
  const modules = [
    ...only(needsFoundation, "Foundation" as const),
    options.observe ? ("Combine" as const) : ("Observation" as const),
  ];
  const imports = importLines(chart).filter(
    (line) => !["Foundation", ...modules].some((name) => line === `import ${name}`),
  );
  const text = CHART_CODE.fill({
    words: {
      "public ": access,
      "PUBLISHED ": options.observe ? "@Combine.Published " : "",
      "UNOBSERVED ": options.observe ? "" : "@ObservationIgnored ",
      HOST_PARAMETER: hostMembersOf(chart).length > 0 ? "any Host" : "(any Host)? = nil",
      "INPUTS ": beforeClock(inputs.map((input) => declaredParameters([input]))),
      WHIP_TREE: printed.tree,
      whipMemory: memory,
      ...wordsForAddedMembers(chart, printed, "swift"),
      ...wordsForFixedCode(chart, types),
    },
    flags: { ...support.flags, combine: options.observe === "combine" },
    slots: {
      ...slotsOf(printed),
      head: [`// ${banner(chart)}`, ...OPT_OUTS],
      publicImports: modules.flatMap((name) => publicImportOf(chart, name)),
      plainImports: modules.map((name) => `import ${name}`),
      imports: access !== "" && hasHostTypes ? forPublicUse(imports) : imports,
      documentation: docCommentOf(chart),
      types: printTypes(chart, { access, valueProtocol: types.Value, fields: types.Fields }),
      status: printStatus(program, printed, access, memory),
      inputs: only(
        inputs.length > 0,
        `self.engine.${printed.takeInputs ?? ""}(${inputs.map(({ name }) => local(name)).join(", ")})`,
      ),
      events: printEventMethods(chart, access, options),
    },
  });
  return text + support.text;
}

/** For code outside the chart's class. */
export function blanksWith(prefix: string): Blanks {
  return {
    plain: {
      Bool: "false",
      Int: "0",
      Long: "0",
      Double: "0",
      String: '""',
      list: "[]",
      optional: "nil",
    },
    enumValue: (_, value) => `.${enumCase(value)}`,
    record: (type, values) =>
      `${swiftType(type, undefined, prefix)}(${labelled(type.fields, values).join(", ")})`,
  };
}

function printStub(chart: Chart): string {
  const prefix = `${escape(chart.name)}.`;
  const blanks = blanksWith(prefix);
  const methods = hostMembersOf(chart).map((member) =>
    block(
      hostSignature(member, prefix),
      member.result
        ? [blankText(member.result, blanks) ?? 'fatalError("Not written yet")']
        : only(member.item !== undefined, ".init { $0.finish() }"),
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
  check: (chart, options) => checkChartNames(chart, nameRules(chart, options), options),
  render: (chart, options) => [
    {
      path: `${chart.name}.swift`,
      content: printChart(chart, options),
      declares: { scope: "swift", types: [chart] },
    },
    ...supportFiles(SUPPORT, options, isPublic(chart)),
  ],
  stub: printStub,
};

export const swiftTypes: Target<Chart> = {
  check: swiftChart.check,
  render: (file) => [
    {
      path: `${file.name}.swift`,
      content: printTypesFile(file),
      declares: { scope: "swift", types: [file] },
    },
  ],
};
