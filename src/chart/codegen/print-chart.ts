// The steps that every language takes before it fills its fixed code.
import type { CodeOptions } from "../../emit/target.js";
import type { Language } from "../../model/names.js";
import { lowerChart } from "../lowering/lower.js";
import type { Chart } from "../model/chart.js";
import { only } from "../program/build.js";
import type { ChartProgram } from "../program/program.js";
import { hasSecretEvents } from "./api.js";
import type { ChartDialect, PrintedProgram } from "./dialect.js";
import { printChartProgram } from "./print-program.js";
import { type PrivateTypes, type TypeNaming, privateTypesOf } from "./private-types.js";
import { type EmbeddedSupport, type SupportLanguage, embeddedSupport } from "./support-code.js";

export interface ChartLanguage {
  readonly id: Language;
  readonly support: SupportLanguage;
  readonly naming: TypeNaming;
  /** Those that the API needs, beside those of the program. */
  readonly helpers?: readonly string[];
  dialectWith(types: PrivateTypes): ChartDialect;
}

export interface PrintedChart {
  readonly program: ChartProgram;
  readonly types: PrivateTypes;
  readonly printed: PrintedProgram;
  readonly support: EmbeddedSupport;
}

export function lowerAndPrint(
  chart: Chart,
  options: CodeOptions,
  language: ChartLanguage,
): PrintedChart {
  const program = lowerChart(chart, language.support.traits, options.support === "shared");
  const types = privateTypesOf(chart, language.id, language.naming, options);
  const own = printChartProgram(program, language.dialectWith(types));
  const { helpers = [] } = language;
  const printed = {
    ...own,
    needs: new Set([...own.needs, ...helpers, ...only(hasSecretEvents(chart), "secretEvents")]),
    helpers: new Set([...own.helpers, ...helpers]),
  };
  const support = embeddedSupport(language.support, program, printed, types, options);
  return { program, types, printed, support };
}
