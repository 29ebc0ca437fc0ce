// Streams, typed failures and repeatable work in each language, against the interpreter.
import { join } from "node:path";
import test from "ava";
import { LANGUAGES, execute, generate } from "../../support/languages.js";
import { ROOT, read, scratch, write } from "../../support/scratch.js";
import { testWith } from "../../support/test-with.js";
import { splitChart } from "../split.js";
import { asChild, randomStreamChart } from "./charts.js";
import { referenceTrace } from "./reference.js";

const COUNT = process.env.CI ? 10 : 4;

/** Every other chart has its reason to fail in a `%types` file, and every other one of those is a child. */
const isSplit = (index) => index % 2 === 1;

function casesFrom(first) {
  const cases = Array.from({ length: COUNT }, async (_, index) => {
    const made = randomStreamChart(first + index);
    if (index % 4 === 1) return { ...made, ...(await asChild(made)), isParent: true };
    const { [`${made.name}.sm`]: source = made.source, ...files } = isSplit(index)
      ? await splitChart(made.name, made.source)
      : {};
    return { ...made, source, files };
  });
  return Promise.all(cases);
}

const withTroubleInTypes = (lines) =>
  lines
    .replace(
      ', XyzTroubleError } from "./Xyz.js";',
      ' } from "./Xyz.js"; import { XyzTroubleError } from "./XyzTypes.js";',
    )
    .replace(/Xyz(?=\.?Trouble)/g, "XyzTypes");

/** A driver's lines between `BEGIN EACH` and `END EACH` are repeated for each chart. */
function driverFor({ main }, cases) {
  return read(join(ROOT, "test/chart/streams/drivers"), `${main}.txt`).replace(
    /^.*BEGIN EACH\n([^]*?)^.*END EACH\n/gm,
    (_, lines) =>
      cases
        .map(({ name, plan, isParent }, index) =>
          (isSplit(index) ? withTroubleInTypes(lines) : lines)
            .replaceAll("Xyz.Source", isParent ? "XyzKid.Source" : "Xyz.Source")
            .replaceAll("Xyz", name)
            .replace("PLAN", plan.join("")),
        )
        .join(""),
  );
}

test("the runs reach each hard case", async (t) => {
  const traces = await Promise.all((await casesFrom(0)).map(referenceTrace));
  const text = traces.flat().join("\n");
  for (const pattern of [/^error/m, /^mark \d+ -1$/m, /^open (\d+)\n(?:.*\n)*?open \1$/m])
    t.regex(text, pattern);
  t.notRegex(text, /-7/);
});

for (const [index, language] of LANGUAGES.entries())
  testWith(...language.needs)(
    `${language.name}: streams behave as in the interpreter, and each is cleaned up`,
    async (t) => {
      const [folder, cases] = [scratch(t), await casesFrom(index * COUNT)];
      const sources = cases.map(({ name, source, files }) => ({
        [`${name}.sm`]: source,
        ...files,
      }));
      await generate(language, folder, Object.assign({}, ...sources.slice(0, 2)));
      await generate(language, folder, Object.assign({}, ...sources.slice(2)), "--support=shared");
      write(folder, { [language.main]: driverFor(language, cases) });
      const program = await language.build(folder);
      const expected = (await Promise.all(cases.map(referenceTrace))).flatMap((trace) => [
        ...trace,
        "next",
      ]);
      // Kotlin's driver runs each chart on two kinds of dispatcher.
      for (const dispatcher of language.name === "kotlin" ? ["unconfined", "threads"] : [""])
        t.deepEqual((await execute(folder, program, dispatcher)).trimEnd().split("\n"), expected);
    },
  );
