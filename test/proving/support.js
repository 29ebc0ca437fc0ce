import { readSource } from "../../build/compiler/read.js";
import { testBlockOf } from "../../build/proving/results.js";
import { SearchLimit } from "../../build/proving/budget.js";
import { Exploration } from "../../build/proving/search/exploration.js";
import { plainLens } from "../../build/proving/search/lens.js";
import { runTests } from "../../build/proving/testing/run-tests.js";
import { verify } from "../../build/proving/verifying/verify.js";

/** `files` has the sources that it uses, by name. */
export function readWith(source, files = {}) {
  return readSource("flow.sm", source, (_, path) => ({ path, content: files[path] }));
}

export async function chartOf(source, files) {
  const { machine, diagnostics } = await readWith(source, files);
  if (machine) return machine;
  throw new Error(
    `${diagnostics
      .filter(({ severity }) => severity === "error")
      .map(({ message }) => message)
      .join("\n")}\n${source}`,
  );
}

export async function verified(source, maxSituations = 20_000) {
  return verify(await chartOf(source), { maxSituations });
}

/** One search, through a plain lens with these changes. Undefined if it does not end. */
export function explored(chart, changes = {}, limit = 1500) {
  const exploration = new Exploration(chart, { ...plainLens(chart.properties), ...changes }, limit);
  try {
    while (exploration.advance());
  } catch (thrown) {
    if (thrown instanceof SearchLimit) return undefined;
    throw thrown;
  }
  return exploration;
}

/** The result of a run that is pasted into the source as a test. */
export async function pasted(source, run, files) {
  const block = testBlockOf("pasted", run).join("\n");
  return runTests(await chartOf(`${source}\n${block}`, files)).results.at(-1);
}

/** `PROVING_SEEDS=0-9999` replaces a test's own. */
export function seedsUpTo(count) {
  const [first, last] = (process.env.PROVING_SEEDS ?? `0-${count - 1}`).split("-").map(Number);
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** Four counters without a bound, and a property that no relation shows. Its search goes on until something ends it. */
export const ENDLESS_SEARCH = `%chart Wide
${[0, 1, 2, 3].map((each) => `var n${each}: Int = 0\ngo${each} nil { n${each} += 1 }`).join("\n")}
state A {}
always "p" [(n0 + n1) * (n0 + n1) != 2 * (n2 + n3) * (n2 + n3) + 3]
`;
