import { testWith } from "../../support/test-with.js";
import { findDifference, randomCase } from "./harness.js";
import { operatorCases } from "./operators.js";

const COUNT = Number(process.env.WHIP_TEST_MACHINES ?? (process.env.CI ? 200 : 10));
/** A compiler takes this many at a time. */
const BATCH = 50;
export const seeds = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);

export function testConformanceOf(language) {
  for (let from = 0; from < COUNT; from += BATCH) {
    const own = seeds(from, Math.min(from + BATCH, COUNT));
    testWith(...language.needs)(
      `${language.name}: charts ${from} to ${own.at(-1)} behave as in the interpreter`,
      async (t) => {
        const difference = await findDifference(t, language, own.map(randomCase));
        t.true(difference === undefined, difference);
      },
    );
  }
  testWith(...language.needs)(
    `${language.name}: every operator inside every other gives the interpreter's value`,
    async (t) => {
      const difference = await findDifference(t, language, operatorCases());
      t.true(difference === undefined, difference);
    },
  );
}
