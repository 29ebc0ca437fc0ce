// Whatever name a user picks either compiles or gets a diagnostic. The impls are what `whip stub` prints.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { readSource } from "../../build/compiler/read.js";
import { targetFor } from "../../build/compiler/registry.js";
import { LANGUAGES, generate, swift } from "../support/languages.js";
import { mustWhip } from "../support/run.js";
import { ROOT, read, scratch, write } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";

const PICKED =
  `state wait toString description constructor __proto__ Start start rawValue hashValue name value id none some invalid
  then print property Array Error Result List Map Set Object Optional Function Number Symbol Unit Data Date Thread Task Any
  get set open data by out it field where operator dynamic actor async override required package module type of mro _ _1 _x __x a_b`.split(
    /\s+/,
  );
const KEYWORDS = [
  "default",
  "in",
  "object",
  "continue",
  "pass",
  "init",
  "class",
  "self",
  "is",
  "when",
  "new",
];

/** Every keyword and member that a target lists, and each word of its fixed code. */
function wordsOf(language) {
  const name = language.name === "ts" ? "typescript" : language.name;
  const folder = join(ROOT, "src/classic/codegen", name);
  const code = readdirSync(folder)
    .filter((file) => /^(names\.ts|dialect\.ts|machine\.)/i.test(file))
    .concat(`../../../emit/languages/${name}.ts`)
    .map((file) => read(folder, file).replace(/"""[^]*?"""|\/\*[^]*?\*\/|(\/\/|#).*/g, ""));
  return [...new Set([...KEYWORDS, ...PICKED, ...code.join(" ").match(/\b[A-Za-z_]\w*/g)])].filter(
    (word) => !word.includes("Xyz"),
  );
}

const source = (name, states, header = "") =>
  `%class ${name}\n%start Main::A\n${header}%map Main\n%%\n${states}\n%%\n`;
const lines = (words, line) => words.map(line).join("\n");
const ROLES = {
  "events.sm": (words) =>
    source(
      "Events",
      `A {\n${lines(words, (word, index) => `${word}${index % 2 ? "(n: Int) [n < 1]" : ""} A { act(1.5, "a", true) }`)}\n}`,
    ),
  "parameters.sm": (words) =>
    source(
      "Parameters",
      `A {\n${lines(words, (word, index) => `e${index}(${word}: Int, other: Double) [${word} < other] pop(e${index}, ${word}, ${word}) { take(${word}) }`)}\n}`,
    ),
  "calls.sm": (words) =>
    source(
      "Calls",
      `A {\n${lines(words, (word, index) => `e${index} [${word}(1, "a")] nil {}`)}\n}`,
    ),
  "values.sm": (words) =>
    source(
      "Values",
      `A {\n${lines(words, (word, index) => `e${index}(kind: Kind) [kind == Kind.${word}] nil {}`)}\n}`,
      "%enum Kind\n",
    ),
  "enums.sm": (words) =>
    source(
      "Enums",
      `A {\n${lines(words, (word, index) => `e${index}(n: Int, text: String, flag: Bool) [n == 1.5 && flag] A { take${index}(${word}.one, text) }`)}\n}`,
      lines(words, (word) => `%enum ${word}\n`),
    ),
  "states.yml": (words) =>
    `name: States\nstates:\n${lines(words, (word) => `  - ${word}`)}\ntransitions:\n${lines(words, (word, index) => `  ${word}: { next: ${words[(index + 1) % words.length]} }`)}\n`,
  "words.yml": (words) =>
    `name: Words\nstates: [A, B]\ntransitions:\n  A:\n${lines(words, (word) => `    ${word}: B`)}\n`,
};

async function errorsIn(language, path, text) {
  const { machine, diagnostics } = await readSource(path, text);
  return [
    ...diagnostics,
    ...(machine ? (await targetFor(language.name).classic()).check(machine) : []),
  ].filter(({ severity }) => severity === "error");
}

/** Those of the words that get no diagnostic in this role, alone or together. */
async function accepted(language, path, words) {
  const alone = [];
  for (const word of words)
    if ((await errorsIn(language, path, ROLES[path]([word]))).length === 0) alone.push(word);
  // Of words that differ only in case or underscores, one is enough.
  const kept = new Map(
    alone.reverse().map((word) => [word.toLowerCase().replaceAll("_", ""), word]),
  );
  return [...kept.values()]
    .reverse()
    .filter((word) => path !== "parameters.sm" || word !== "other");
}

async function compiles(t, language, sources) {
  const folder = scratch(t);
  await generate(language, folder, sources);
  for (const path of Object.keys(sources).filter((name) => name.endsWith(".sm"))) {
    const name = /%class (\w+)/.exec(sources[path])[1];
    write(folder, {
      [`${name}Impl${language.extension}`]: await mustWhip(folder, "stub", language.name, path),
    });
  }
  await t.notThrowsAsync(language === swift ? swift.check(folder) : language.build(folder));
}

for (const language of LANGUAGES) {
  const words = wordsOf(language);

  test(`${language.name}: keywords work as names`, async (t) => {
    for (const path of ["events.sm", "parameters.sm", "calls.sm", "values.sm", "states.yml"])
      t.deepEqual(await accepted(language, path, KEYWORDS), KEYWORDS, path);
  });

  testWith(...language.needs)(
    `${language.name}: every accepted name of a member compiles`,
    async (t) => {
      const sources = {
        "empty.sm": source("Empty", "A {}"),
        "accents.yml": "name: Accents\nstates: [ÉTÉ, 冬]\ntransitions:\n  ÉTÉ: { gèle: 冬 }\n",
      };
      for (const path of Object.keys(ROLES).filter((name) => name !== "enums.sm"))
        sources[path] = ROLES[path](await accepted(language, path, words));
      await compiles(t, language, sources);
    },
  );

  testWith(...language.needs)(
    `${language.name}: every accepted name of a type compiles`,
    async (t) => {
      const classes = [
        "Queue",
        "Lock",
        "Machine",
        "State",
        "Event",
        "Engine",
        "checkout",
        "object",
        "target",
        "host",
        "typing",
      ];
      const sources = {
        "enums.sm": ROLES["enums.sm"](
          await accepted(
            language,
            "enums.sm",
            words.filter(
              // Beside a class `target`, an enum `targetState` is an error of the two together.
              (word) => !classes.some((name) => word.toLowerCase().startsWith(name.toLowerCase())),
            ),
          ),
        ),
      };
      for (const name of classes) {
        const text = source(name, "A { go A { act() } }");
        if ((await errorsIn(language, "a.sm", text)).length === 0)
          sources[`class-${name}.sm`] = text;
      }
      await compiles(t, language, sources);
    },
  );
}
