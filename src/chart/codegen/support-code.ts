// The support code of a language: its fixed code, filled with the printed support program. It goes into each
// chart's file with only what that chart uses, or whole into one file that the charts of an output share.
import { SUPPORT_BANNER } from "../../emit/printing/banner.js";
import type { Filling, FixedCode } from "../../emit/printing/fixed-code.js";
import type { CodeOptions, OutputFile } from "../../emit/target.js";
import { memoize, memoizeByText } from "../../support/memoize.js";
import { ALL_FEATURES, lowerSupport } from "../lowering/support-code/lower.js";
import {
  type ChartProgram,
  FEATURES,
  type SupportProgram,
  type Traits,
} from "../program/program.js";
import { runsTasks } from "./api.js";
import type { ChartDialect, PrintedCode, PrintedProgram } from "./dialect.js";
import { printSupportProgram } from "./print-program.js";
import { type PrivateTypes, SUPPORT_TYPES } from "./private-types.js";

export interface SupportLanguage {
  readonly fixedCode: FixedCode;
  /** The functions for numbers, lists and strings, which go into the slot `helpers`. */
  readonly helpers: FixedCode;
  readonly dialect: ChartDialect;
  readonly traits: Traits;
  readonly extension: string;
  /** As `SupportFile` has it. A language that imports files by their paths has none. */
  readonly package?: string;
  /** What its types have in front, where fixed code says `ACCESS `. With `VISIBLE `, a type is public if any chart is. */
  readonly access: { readonly embedded: string; readonly shared: string };
}

type Place = "embedded" | "internal" | "public";

/** A dialect writes `ACCESS ` before a struct of the support code, as the fixed code does before its own types. */
function fill(
  language: SupportLanguage,
  place: Place,
  { structs, fields, methods }: PrintedCode,
  flags?: Filling["flags"],
): string {
  const banner = [`${language.dialect.commentSign} ${SUPPORT_BANNER}`];
  const filling = { words: {}, flags, otherFlags: !flags };
  const helpers = language.helpers
    .fill({ ...filling, slots: {} })
    .split("\n")
    .slice(0, -1);
  const text = language.fixedCode.fill({
    ...filling,
    slots: { banner, structs, fields, methods, helpers },
  });
  return text
    .replaceAll("ACCESS ", language.access[place === "embedded" ? "embedded" : "shared"])
    .replaceAll("VISIBLE ", place === "public" ? "public " : language.access.shared);
}

export interface EmbeddedSupport {
  readonly text: string;
  /** The fixed code's flags that are set. They tell which imports the file needs. */
  readonly flags: Readonly<Record<string, boolean>>;
}

/** Most charts of a project use the same few things, so few different texts are ever printed. */
const knownTexts = memoize<SupportLanguage, Map<string, EmbeddedSupport>>(() => new Map());

function printEmbedded(
  language: SupportLanguage,
  support: SupportProgram,
  own: PrintedProgram,
): EmbeddedSupport {
  const services = support.services.filter((each) => own.services.has(each));
  const features = FEATURES.filter((name) => support.features[name]);
  const key = [...features, ...services.map(({ name }) => name), ...[...own.needs].sort()].join();
  const known = knownTexts(language).get(key);
  if (known) return known;
  const printed = printSupportProgram(
    support,
    services,
    language.dialect,
    own.needs.has("Choices"),
  );
  const needs = [...features, ...Object.keys(support.entryPoints), ...own.needs, ...printed.needs];
  const flags = Object.fromEntries(needs.map((name) => [name, true]));
  const made = { text: fill(language, "embedded", printed, flags), flags };
  knownTexts(language).set(key, made);
  return made;
}

const TYPE_KEYS = new Map<string, keyof PrivateTypes>(
  Object.entries(SUPPORT_TYPES).map(([key, name]) => [name, key as keyof PrivateTypes]),
);

/** What goes into a chart's own file. That is nothing where the support is shared. */
export function embeddedSupport(
  language: SupportLanguage,
  { chart, support, trace }: ChartProgram,
  own: PrintedProgram,
  types: PrivateTypes,
  options: CodeOptions,
): EmbeddedSupport {
  const forChart = { tracing: trace !== undefined, runsTasks: runsTasks(chart) };
  if (options.support) return { text: "", flags: { shared: true, ...forChart } };
  const { text, flags } = printEmbedded(language, support, own);
  // The support code has no text of the user's, so these words are always its own types.
  const renamed = text.replace(/\bWhip[A-Z]\w+/g, (name) => {
    const key = TYPE_KEYS.get(name);
    return key ? types[key] : name;
  });
  return { text: renamed, flags: { ...flags, ...forChart } };
}

const sharedTextOf = memoize((language: SupportLanguage) =>
  memoizeByText((access) => {
    const [, support] = lowerSupport(language.traits, ALL_FEATURES);
    const printed = printSupportProgram(support, support.services, language.dialect, true);
    return fill(language, access as Place, printed);
  }),
);

/** The shared support file, if the output has one. It is public if any of the output's charts is. */
export function supportFiles(
  language: SupportLanguage,
  { support }: CodeOptions,
  isPublic: boolean,
): OutputFile[] {
  if (!support) return [];
  const content = sharedTextOf(language)(isPublic ? "public" : "internal");
  return [
    {
      path: SUPPORT_TYPES.Support + language.extension,
      content,
      support: { isPreferred: isPublic, package: language.package },
    },
  ];
}

/** The types of a shared support file that a chart's file names. */
export function importedSupportTypes({ needs }: PrintedCode, { support }: CodeOptions): string[] {
  const { Choices, Clock, Support, Tree } = SUPPORT_TYPES;
  return support ? [...(needs.has("Choices") ? [Choices] : []), Clock, Support, Tree] : [];
}
