import { LANGUAGES } from "../../support/languages.js";
import { testWith } from "../../support/test-with.js";
import { findDifference, familyCase, randomCase } from "./harness.js";

const COUNT = Number(process.env.WHIP_TEST_MACHINES ?? (process.env.CI ? 60 : 6));
/** A compiler takes this many at a time. */
const BATCH = 30;
export const seeds = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);

/** One in six is a family of three charts. */
const caseOf = (seed) => (seed % 6 === 4 ? familyCase((seed - 4) / 6) : randomCase(seed));

/** Each language has charts of its own, so that five times as many meet the interpreter. */
export function testConformanceOf(language) {
  const first = LANGUAGES.indexOf(language) * COUNT;
  for (let from = first; from < first + COUNT; from += BATCH) {
    const own = seeds(from, Math.min(from + BATCH, first + COUNT));
    testWith(...language.needs)(
      `${language.name}: charts ${from} to ${own.at(-1)} behave as in the interpreter`,
      async (t) => {
        const difference = await findDifference(t, language, own.map(caseOf));
        t.true(difference === undefined, difference);
      },
    );
  }
}
