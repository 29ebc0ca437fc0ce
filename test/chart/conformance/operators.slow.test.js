import { LANGUAGES } from "../../support/languages.js";
import { testWith } from "../../support/test-with.js";
import { builtInCases } from "./built-in-cases.js";
import { findDifference } from "./harness.js";
import { operatorCases } from "./operators.js";

for (const language of LANGUAGES)
  testWith(...language.needs)(
    `${language.name}: every operator inside every other, and every built-in on hostile values, gives the interpreter's value`,
    async (t) => {
      const difference = await findDifference(t, language, [...operatorCases(), ...builtInCases()]);
      t.true(difference === undefined, difference);
    },
  );
