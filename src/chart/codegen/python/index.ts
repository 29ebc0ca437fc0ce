import { INDENT, member } from "../../../emit/languages/python.js";
import { enumConstant } from "../../../emit/naming/names.js";
import { banner } from "../../../emit/printing/banner.js";
import { fixedCode } from "../../../emit/printing/fixed-code.js";
import { type Lines, spaced, toText } from "../../../emit/printing/lines.js";
import type { CodeOptions, Target } from "../../../emit/target.js";
import type { Chart } from "../../model/chart.js";
import { hostMembersOf, wholeOf } from "../../model/children.js";
import { inputsOf } from "../../model/first-values.js";
import { hasStreams } from "../../model/tasks.js";
import { type DataType, containsType } from "../../model/types.js";
import { homesOf } from "../../model/uses.js";
import { only } from "../../program/build.js";
import type { Traits } from "../../program/program.js";
import { hasInside } from "../../program/walk.js";
import {
  type Blanks,
  beforeClock,
  blankText,
  declaredTypeNames,
  hostNamesIn,
  hostTypesOf,
  importsFor,
  sharedMemoryName,
  typesOfMember,
  wordsForAddedMembers,
} from "../api.js";
import type { PrintedProgram } from "../dialect.js";
import { checkChartNames } from "../name-check.js";
import { lowerAndPrint } from "../print-chart.js";
import { slotsOf } from "../print-program.js";
import { SUPPORT_TYPES, TYPES_IN_SUPPORT, wordsForFixedCode } from "../private-types.js";
import { type SupportLanguage, importedSupportTypes, supportFiles } from "../support-code.js";
import {
  docstringFor,
  hostSignature,
  printDeclaredTypes,
  printEventMethods,
  printStatus,
  printTypes,
  topLevel,
} from "./api.js";
import { pythonDialect, suite } from "./dialect.js";
import {
  attribute,
  codeNamesFrom,
  exportedName,
  nameRules,
  namesFrom,
  pythonType,
} from "./names.js";
import chartCode from "./chart.py";
import helperCode from "./helpers.py";
import supportCode from "./support.py";
import typesCode from "./types-file.py";

/** Inside a tuple, a NaN equals itself. */
const TRAITS: Traits = {
  hostThrows: true,
  copiesRecords: true,
  admits: ["Int", "Long", "Double", "list"],
  comparesNatively: (type) => !hasInside(type, "Double"),
};

function importLines(chart: Chart, types: readonly DataType[]): string[] {
  const used = hostNamesIn(types, "python");
  return importsFor(chart, "python")
    .filter(({ name }) => used.has(name))
    .map(({ name, from = "" }) => `from ${from} import ${name}`);
}

const CHART_CODE = fixedCode(chartCode, INDENT);
const SUPPORT: SupportLanguage = {
  fixedCode: fixedCode(supportCode, INDENT),
  helpers: fixedCode(helperCode, INDENT),
  dialect: pythonDialect({ name: "" }, { ...TYPES_IN_SUPPORT, Event: "_Event" }),
  traits: TRAITS,
  extension: ".py",
  access: { embedded: "", shared: "" },
};

/** From modules in its own folder, which may be a package or the top. */
function importsFromBeside(modules: readonly (readonly [string, readonly string[]])[]): Lines {
  const lines = (dot: string): string[] =>
    modules.map(([module, names]) => `from ${dot}${module} import ${names.join(", ")}`);
  return only<string | Lines>(
    modules.length > 0,
    "",
    ...suite("if _typing.TYPE_CHECKING or not __package__", lines("")),
    ...suite("else", lines(".")),
  );
}

function supportNames(printed: PrintedProgram, options: CodeOptions): string[] {
  return [
    ...importedSupportTypes(printed, options),
    SUPPORT_TYPES.Work,
    ...[...printed.helpers].sort(),
  ];
}

/** `fromSupport` is what it needs of a shared support file. */
function printImports(chart: Chart, fromSupport?: readonly string[]): Lines {
  // Only annotations use the host's types, so none of their imports can be circular.
  const ofHost = importLines(chart, hostTypesOf(chart));
  return [
    ...importsFromBeside([
      ...homesOf(chart).map((home) => [home.name, codeNamesFrom(home, chart)] as const),
      ...(fromSupport ? [[SUPPORT_TYPES.Support, fromSupport] as const] : []),
    ]),
    ...(ofHost.length > 0 ? ["", ...suite("if _typing.TYPE_CHECKING", ofHost)] : []),
  ];
}

function printTypesFile(file: Chart): string {
  return fixedCode(typesCode, INDENT).fill({
    words: {},
    flags: {},
    slots: {
      banner: [`# ${banner(file)}`],
      imports: printImports(file),
      types: topLevel(printDeclaredTypes(file)),
    },
  });
}

function printChart(chart: Chart, options: CodeOptions): string {
  const { program, types, printed, support } = lowerAndPrint(chart, options, {
    id: "python",
    support: SUPPORT,
    naming: {
      ownPrefix: "_",
      supportPrefix: "_",
      event: exportedName(chart, "Event"),
      clock: exportedName(chart, "Clock"),
    },
    dialectWith: (own) => pythonDialect(chart, own),
  });
  const inputs = inputsOf(chart);
  return CHART_CODE.fill({
    words: {
      HOST_PARAMETER: `${chart.name}Host${hostMembersOf(chart).length > 0 ? "" : " | None = None"}`,
      // After a host that may be left out, only a name can lead to them.
      "INPUTS ": beforeClock([
        ...only(inputs.length > 0 && hostMembersOf(chart).length === 0, "*"),
        ...inputs.map(({ name, type }) => `${attribute(name)}: ${pythonType(type, chart)}`),
      ]),
      SHARED_MEMORY: exportedName(chart, sharedMemoryName(chart, "python")),
      WHIP_TREE: printed.tree,
      ...wordsForAddedMembers(chart, printed, "python", member),
      ...wordsForFixedCode(chart, types),
    },
    flags: support.flags,
    slots: {
      ...slotsOf(printed),
      banner: [`# ${banner(chart)}`],
      imports: printImports(chart, options.support && supportNames(printed, options)),
      documentation: docstringFor(chart),
      types: printTypes(chart),
      status: printStatus(program, printed),
      inputs: only(
        inputs.length > 0,
        `self._engine.${printed.takeInputs ?? ""}(${inputs.map(({ name }) => attribute(name)).join(", ")})`,
      ),
      events: printEventMethods(chart),
      // A class must come after the one that it extends.
      support: only(support.text !== "", support.text.trimEnd()),
    },
  });
}

function printStub(chart: Chart): string {
  const blanks: Blanks = {
    plain: {
      Bool: "False",
      Int: "0",
      Long: "0",
      Double: "0.0",
      String: '""',
      list: "[]",
      optional: "None",
    },
    enumValue: (type, value) => `${pythonType(type, chart)}.${enumConstant(value)}`,
    record: (type, values) => `${pythonType(type, chart)}(${values.join(", ")})`,
  };
  const methods = hostMembersOf(chart).map((member) => {
    const value = member.result && blankText(member.result, blanks);
    const body =
      value === undefined
        ? (member.result ?? member.item)
          ? ["raise NotImplementedError"]
          : []
        : [`return ${value}`];
    return suite(hostSignature(chart, member, false), body);
  });
  const used = hostMembersOf(chart).flatMap(typesOfMember);
  const own = [
    "Host",
    ...chart.types
      .map(({ name }) => name)
      .filter((name) => declaredTypeNames(chart).includes(name)),
  ].map((name) => exportedName(chart, name));
  const imports = spaced([
    ["from __future__ import annotations"],
    hasStreams(wholeOf(chart)) || used.some((type) => containsType(type, "list"))
      ? ["import typing as _typing"]
      : [],
    [
      `from ${chart.name} import ${own.join(", ")}`,
      ...homesOf(chart)
        .filter((home) => namesFrom(home, chart).length > 0)
        .map((home) => `from ${home.name} import ${namesFrom(home, chart).join(", ")}`),
      ...importLines(chart, used),
    ],
  ]);
  return toText(
    topLevel([imports, suite(`class App${chart.name}Host(${chart.name}Host)`, spaced(methods))]),
    INDENT,
  );
}

export const pythonChart: Target<Chart> = {
  check: (chart, options) => checkChartNames(chart, nameRules(chart), options),
  render: (chart, options) => [
    { path: `${chart.name}.py`, content: printChart(chart, options), importsFromBeside: true },
    ...supportFiles(SUPPORT, options, true),
  ],
  stub: printStub,
};

export const pythonTypes: Target<Chart> = {
  check: pythonChart.check,
  render: (file) => [
    { path: `${file.name}.py`, content: printTypesFile(file), importsFromBeside: true },
  ],
};
