import { INDENT, KEEP_LAYOUT } from "../../../emit/languages/typescript.js";
import { wordSet } from "../../../emit/naming/names.js";
import { banner } from "../../../emit/printing/banner.js";
import { fixedCode } from "../../../emit/printing/fixed-code.js";
import { spaced, toText } from "../../../emit/printing/lines.js";
import { quote } from "../../../emit/printing/literals.js";
import type { CodeOptions, Target } from "../../../emit/target.js";
import type { Chart, HostMember } from "../../model/chart.js";
import { hostMembersOf, wholeOf } from "../../model/children.js";
import { inputsOf } from "../../model/first-values.js";
import { hasStreams } from "../../model/tasks.js";
import type { DataType } from "../../model/types.js";
import { homesOf } from "../../model/uses.js";
import { only } from "../../program/build.js";
import type { Traits } from "../../program/program.js";
import {
  type Blanks,
  blankText,
  childFilesOf,
  declaredTypeNames,
  hostNamesIn,
  hostTypesOf,
  importsFor,
  sharedMemoryName,
  typesOfMember,
  wordsForAddedMembers,
} from "../api.js";
import { DATA_HELPERS, block, docCommentFor } from "../braces.js";
import { linesOf } from "../code.js";
import type { PrintedProgram } from "../dialect.js";
import { checkChartNames } from "../name-check.js";
import { lowerAndPrint } from "../print-chart.js";
import { slotsOf } from "../print-program.js";
import { SUPPORT_TYPES, TYPES_IN_SUPPORT, wordsForFixedCode } from "../private-types.js";
import { type SupportLanguage, importedSupportTypes, supportFiles } from "../support-code.js";
import {
  hostSignature,
  printDeclaredTypes,
  printEventMethods,
  printStatusMaker,
  printTypes,
  printUnhandled,
} from "./api.js";
import { objectLiteral, tsDialect } from "./dialect.js";
import { exportedName, nameRules, namespaceOf, statusMakerOf, tsType } from "./names.js";
import chartCode from "./chart.ts.txt";
import helperCode from "./helpers.ts.txt";
import supportCode from "./support.ts.txt";

const TRAITS: Traits = {
  hostThrows: true,
  copiesRecords: true,
  hidesFields: true,
  admits: ["Int", "Long", "list", "optional", "record"],
  comparesNatively: (type) =>
    type.kind === "optional" && !("of" in type.of) && type.of.kind !== "record",
};

/** The compiler may refuse an import that is unused. */
function importLines(chart: Chart, types: readonly DataType[]): string[] {
  const isOwn = (type: DataType): boolean => ("of" in type ? isOwn(type.of) : !("home" in type));
  const used = hostNamesIn(types.filter(isOwn), "ts");
  // The class of a reason to fail is a value, and so is a child's memory.
  const isForTypes = (home: Chart): boolean =>
    !childFilesOf(chart).includes(home) &&
    !wholeOf(chart).members.some(({ failure }) => failure?.home?.name === home.name);
  return [
    ...homesOf(chart).map(
      (home) =>
        `import ${isForTypes(home) ? "type " : ""}* as ${namespaceOf(home)} from "./${home.name}.js";`,
    ),
    ...importsFor(chart, "ts")
      .filter(({ name }) => used.has(name))
      .map(({ name, from = "" }) => `import type { ${name} } from ${quote(from)};`),
  ];
}

const HELPERS = wordSet(DATA_HELPERS);
const CHART_CODE = fixedCode(chartCode, INDENT);
const SUPPORT: SupportLanguage = {
  fixedCode: fixedCode(supportCode, INDENT),
  helpers: fixedCode(helperCode, INDENT),
  dialect: tsDialect({ name: "" }, TYPES_IN_SUPPORT),
  traits: TRAITS,
  extension: ".ts",
  access: { embedded: "", shared: "export " },
};

function supportImports(printed: PrintedProgram, options: CodeOptions): string[] {
  const { Clock, Tree, Support } = SUPPORT_TYPES;
  const types = importedSupportTypes(printed, options).map((name) =>
    name === Clock || name === Tree ? `type ${name}` : name,
  );
  return options.support
    ? [
        `import { ${[...types, ...[...printed.helpers].sort()].join(", ")} } from "./${Support}.js";`,
      ]
    : [];
}

function printChart(chart: Chart, options: CodeOptions): string {
  const outer = [
    chart.name,
    ...declaredTypeNames(chart).map((name) => exportedName(chart, name)),
    ...importsFor(chart, "ts").map(({ name }) => name),
  ];
  const unhandled = printUnhandled(chart);
  const { program, types, printed, support } = lowerAndPrint(chart, options, {
    id: "ts",
    support: SUPPORT,
    naming: {
      ownPrefix: "",
      supportPrefix: "",
      event: exportedName(chart, "Event"),
      clock: exportedName(chart, "Clock"),
    },
    dialectWith: (own) => tsDialect(chart, own, new Set(outer)),
    helpers: only(unhandled.length > 0, "withHidden"),
  });
  const inputs = inputsOf(chart);
  const imports = [...supportImports(printed, options), ...importLines(chart, hostTypesOf(chart))];
  return CHART_CODE.fill({
    words: {
      HOST_PARAMETER: `${chart.name}Host${hostMembersOf(chart).length > 0 ? "" : " = {}"}`,
      "INPUTS ":
        inputs.length > 0
          ? `inputs: { ${inputs.map(({ name, type }) => `readonly ${name}: ${tsType(type, chart)}`).join("; ")} }, `
          : "",
      SHARED_MEMORY: exportedName(chart, sharedMemoryName(chart, "ts")),
      SHARED_STATUS: statusMakerOf(chart),
      WHIP_TREE: printed.tree,
      ...wordsForAddedMembers(chart, printed, "ts"),
      ...wordsForFixedCode(chart, types),
    },
    flags: support.flags,
    slots: {
      ...slotsOf(printed),
      banner: [`// ${banner(chart)}`],
      imports: imports.flatMap((line) => [KEEP_LAYOUT, line, ""]),
      documentation: docCommentFor(chart),
      types: printTypes(chart),
      inputs: only(
        inputs.length > 0,
        `this._engine.${printed.takeInputs ?? ""}(${inputs.map(({ name }) => `inputs.${name}`).join(", ")});`,
      ),
      events: printEventMethods(chart),
      unhandled,
      // A class must come after the one that it extends.
      support: only(support.text !== "", support.text.trimEnd()),
      statics: spaced([printed.statics, printStatusMaker(program, printed, types)]),
    },
  });
}

function printTypesFile(file: Chart): string {
  const types = spaced(printDeclaredTypes(file));
  return toText(
    spaced([
      [`// ${banner(file)}`, "/* eslint-disable */"],
      ...importLines(file, hostTypesOf(file)).map((line) => [KEEP_LAYOUT, line]),
      types.length > 0 ? types : [KEEP_LAYOUT, "export {};"],
    ]),
    INDENT,
  );
}

function declaredIn(type: DataType): string[] {
  if ("of" in type) return declaredIn(type.of);
  return (type.kind === "enum" || type.kind === "record") && !type.home ? [type.name] : [];
}

function printStub(chart: Chart): string {
  const blanks: Blanks = {
    plain: {
      Bool: "false",
      Int: "0",
      Long: "0",
      Double: "0",
      String: '""',
      list: "[]",
      optional: "null",
    },
    enumValue: (_, value) => quote(value),
    record: ({ fields }, values) =>
      objectLiteral(fields.map(({ name }, index) => [name, values[index] ?? ""])),
  };
  const bodyOf = ({ result, item }: HostMember): string[] => {
    if (item) return ["return (async function* () {})();"];
    const value = result && blankText(result, blanks);
    if (value !== undefined) return linesOf(`return ${value};`);
    return result ? ['throw new Error("Not written yet");'] : [];
  };
  const used = hostMembersOf(chart).flatMap(typesOfMember);
  const own = [...new Set(["Host", ...used.flatMap(declaredIn)])].map((name) =>
    exportedName(chart, name),
  );
  const methods = hostMembersOf(chart).map((member) =>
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
  check(chart, options) {
    // These names are free for a chart whose code does not use them.
    const isHelperInUse = (name: string): boolean =>
      name === "AsyncIterable"
        ? hasStreams(wholeOf(chart))
        : HELPERS.has(name) && printChart(chart, options).includes(`${name}(`);
    return checkChartNames(chart, nameRules(chart, isHelperInUse), options);
  },
  render: (chart, options) => [
    { path: `${chart.name}.ts`, content: printChart(chart, options), importsFromBeside: true },
    ...supportFiles(SUPPORT, options, true),
  ],
  stub: printStub,
};

export const typescriptTypes: Target<Chart> = {
  check: (file, options) =>
    checkChartNames(
      file,
      nameRules(file, () => false),
      options,
    ),
  render: (file) => [
    { path: `${file.name}.ts`, content: printTypesFile(file), importsFromBeside: true },
  ],
};
