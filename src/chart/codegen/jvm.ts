// What Kotlin and Java share: how values behave, and what fits a class file with room to spare.
import { type Diagnostic, type Span, error } from "../../diagnostics/diagnostic.js";
import { enumConstant, packageName } from "../../emit/naming/names.js";
import type { Lines } from "../../emit/printing/lines.js";
import type { Named } from "../../model/names.js";
import type { Chart } from "../model/chart.js";
import { wholeOf } from "../model/children.js";
import { partsOf } from "../model/code.js";
import { describeDouble } from "../model/describe.js";
import { inputsOf } from "../model/first-values.js";
import { fold } from "../model/fold.js";
import { allExpressions, allStatements, transitionsOf } from "../model/structure.js";
import { borrowedBy, homesOf } from "../model/uses.js";
import { type Value, isList } from "../model/values.js";
import type { Traits } from "../program/program.js";
import { hasInside } from "../program/walk.js";
import { importsFor } from "./api.js";
import { block } from "./braces.js";
import { type Code, numberCode, wrapped } from "./code.js";

/** In a list, a record or a box, a NaN equals itself, and 0 differs from -0. */
export const JVM_TRAITS: Traits = {
  hostThrows: true,
  admits: ["Long", "list"],
  comparesNatively: (type) => !hasInside(type, "Double"),
};

/** The package of a shared support file. */
export const SUPPORT_PACKAGE = "whip.support";

const SPECIAL_DOUBLES: Readonly<Record<string, string>> = {
  NaN: "Double.NaN",
  Infinity: "Double.POSITIVE_INFINITY",
  "-Infinity": "Double.NEGATIVE_INFINITY",
};

export function jvmDouble(value: number): Code {
  return numberCode(SPECIAL_DOUBLES[String(value)] ?? describeDouble(value));
}

/** The full names to import: of each used file that its code names and that is in another package, and then the source's own. */
export function jvmImportsOf(
  chart: Chart,
  language: "kotlin" | "java",
  escape: (name: string) => string,
): string[] {
  const homes = homesOf(chart)
    .filter((home) => packageName(home) !== packageName(chart))
    .map((home) => [...home.package, home].map(({ name }) => name));
  const written = importsFor(chart, language).map(({ name }) => name.split("."));
  return [...homes, ...written].map((parts) => parts.map(escape).join("."));
}

export function jvmEnum(
  head: string,
  values: readonly Named[],
  commentFor: (value: Named) => string[] = () => [],
): Lines {
  if (values.some((value) => commentFor(value).length > 0))
    return block(
      head,
      values.flatMap((value) => [...commentFor(value), `${enumConstant(value.name)},`]),
    );
  const rows = wrapped(values.map(({ name }) => enumConstant(name)));
  return rows.length === 1 ? [`${head} { ${rows.join("")} }`] : block(head, rows);
}

/** A character takes up to three of a constant's 65,535 bytes. */
const LONGEST_STRING = 21_845;

function partsOfValue(value: Value): Value[] {
  return isList(value) ? [value, ...value.flatMap(partsOfValue)] : [value];
}

export function checkJvmLimits(own: Chart, language: string): Diagnostic[] {
  const chart = wholeOf(own);
  const limit = (
    most: number,
    what: string,
    items: readonly unknown[],
    span: Span,
  ): Diagnostic[] =>
    items.length > most
      ? [
          error(
            "too-large",
            span,
            `This has more than ${most} ${what}, which is past what ${language} can compile.`,
            "Split it.",
          ),
        ]
      : [];
  const borrowed = borrowedBy(chart);
  const [constants, funcs] = [
    [...chart.constants, ...borrowed.constants],
    [...chart.funcs, ...borrowed.funcs],
  ];
  const parts = allExpressions(chart, funcs).flatMap((expression) => partsOf(expression));
  const values = [
    ...constants.map(({ value, span }) => ({ value, span })),
    ...chart.variables.map(({ initial, span }) => ({ value: initial, span })),
    ...parts
      .filter(({ type }) => type.kind === "String")
      .map((part) => ({ value: fold(part) ?? null, span: part.span })),
  ].map(({ value, span }) => ({ inner: partsOfValue(value), span }));
  return [
    ...limit(2000, "states", [...chart.states, ...chart.histories], chart.span),
    ...limit(5000, "transitions", transitionsOf(chart), chart.span),
    ...limit(500, "variables and constants", [...chart.variables, ...constants], chart.span),
    ...limit(2000, "funcs", funcs, chart.span),
    ...limit(
      30_000,
      "statements and operands",
      [...allStatements(chart), ...parts, ...values.flatMap(({ inner }) => inner)],
      chart.span,
    ),
    ...limit(100, "inputs", inputsOf(chart), chart.span),
    ...[...chart.events, ...chart.members, ...chart.funcs].flatMap(({ parameters, span }) =>
      limit(100, "parameters", parameters, span),
    ),
    ...chart.types.flatMap((type) =>
      type.kind === "host"
        ? []
        : type.kind === "enum"
          ? limit(2000, "values", type.values, type.span)
          : limit(100, "fields", type.fields, type.span),
    ),
    ...values
      .filter(({ inner }) =>
        inner.some((value) => typeof value === "string" && value.length > LONGEST_STRING),
      )
      .map(({ span }) =>
        error(
          "too-large",
          span,
          `This string may be past the 64 KB that ${language} allows in a literal.`,
          "Get it from a query.",
        ),
      ),
  ];
}
