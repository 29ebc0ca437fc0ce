// What the fakes of both languages are made from.

import { addedTypeName } from "../chart/codegen/api.js";
import type { Chart, HostMember } from "../chart/model/chart.js";
import { hostMembersOf } from "../chart/model/children.js";
import { type Diagnostic, error } from "../diagnostics/diagnostic.js";
import { checkScope } from "../emit/naming/clashes.js";
import { camelCase, capitalize, wordsOf } from "../emit/naming/names.js";
import type { Language, Named } from "../model/names.js";
import { previewsOf } from "../proving/testing/run-tests.js";
import { memoize } from "../support/memoize.js";

/** A function that makes a chart in a preview's situation. */
export interface Maker extends Named {
  readonly title: string;
  readonly situation?: string;
}

/** A JVM's constant has 64 KB. */
const LONGEST_LITERAL = 30_000;

export const makersOf = memoize((chart: Chart): Maker[] =>
  previewsOf(chart).map((preview) => {
    const words = (
      preview.title
        .normalize("NFD")
        .replace(/['\u2019\p{M}]/gu, "")
        .match(/[A-Za-z\d]+/g) ?? []
    ).flatMap((word) => wordsOf(word));
    const name = camelCase(/^[A-Za-z]/.test(words[0] ?? "") ? words : ["preview", ...words]);
    return { ...preview, name };
  }),
);

/** The situation as literals with commas between them, which both languages write alike. It has nothing to escape. */
export function situationOf({ situation = "" }: Maker): string {
  const pieces = situation.match(new RegExp(`.{1,${LONGEST_LITERAL}}`, "g")) ?? [];
  return pieces.map((piece) => `"${piece}"`).join(", ");
}

export function checkPreviews(chart: Chart, language: string): Diagnostic[] {
  const makers = makersOf(chart);
  return [
    ...makers
      .filter(({ situation }) => situation === undefined)
      .map(({ span }) =>
        error(
          "unreached-preview",
          span,
          "The test fails before it gets to this preview.",
          "whip test says why.",
        ),
      ),
    ...checkScope(
      language,
      makers,
      ({ name }) => name,
      (name) => /^(previews|init|self)$/.test(name),
    ),
  ];
}

/** The host's methods that are of this kind. */
export function membersOfKind(chart: Chart, ...kinds: readonly HostMember["kind"][]): HostMember[] {
  return hostMembersOf(chart).filter(({ kind }) => kinds.includes(kind));
}

/** What the fixed code has in place of its own names, which give way to the chart's. */
export function wordsForFakes(chart: Chart, language: Language): Record<string, string> {
  const methods = new Set(
    hostMembersOf(chart).map(({ name }) => name.toLowerCase().replace(/^get/, "")),
  );
  const member = (name: string): string => (methods.has(name) ? `whip${capitalize(name)}` : name);
  const type = (name: string): string => addedTypeName(chart, name, language);
  return {
    CALL_TYPE: type("Call"),
    ANSWERS_TYPE: type("Answers"),
    TASKS_TYPE: type("Tasks"),
    FAKE_TYPE: type("WhipFake"),
    CALLS: member("calls"),
    ANSWERS: member("answers"),
    TASKS: member("tasks"),
  };
}
