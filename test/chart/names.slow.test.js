// Whatever name a user picks in a chart either compiles or gets a diagnostic. The hosts are what `whip stub` prints.
import test from "ava";
import { loadSource, render } from "../../dist/index.js";
import { LANGUAGES, generate, swift } from "../support/languages.js";
import { mustWhip } from "../support/run.js";
import { ROOT, read, scratch, write } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";

const KEYWORDS = "default object continue pass is when func let".split(" ");
const PICKED =
  `class new wait toString description constructor __proto__ rawValue hashValue name value none some then print property Array Error Result
  List Map Set Object Optional Number Unit Data Date Task Any Job Channel get set it field operator async type mro _ _1 __x a_b self
  init copy component1 values valueOf entries other max min len Type hashCode listOf minOf maxOf abs next itemAt uniqueBy`.split(
    /\s+/,
  );
/** Its code has every helper of the fixed code. */
const SAMPLE = read(ROOT, "examples/checkout/Checkout.sm").replace(
  "state Basket {",
  "func zzText(): String = x.min(1).rounded.text.trimmed\nvar x: Double = 0\nparallel P { state Q { [total / total % 2 > x] P {} } }\nstate Basket {",
);

const each = (words, item, between = "\n") => words.map(item).join(between);
const inChunks = (words, size) =>
  Array.from({ length: Math.ceil(words.length / size) }, (_, n) =>
    words.slice(n * size, (n + 1) * size),
  );
const WORK =
  "task zzTask(zzArg: String?): List<Int>\nvar zzAll: List<String> = []\nstate ZzFirst { Run zzTask(nil) zzTask.failed nil {} after(1s) nil {} zzGo(zzN: Int) [zzN / 2 > 0] ZzFirst {} }";

/** It has the built-ins that some language spells with a name from its library. */
const LOGIC = `record ZzPair { zzN: Int, zzX: Double }
func zzLogic(): List<Double?> = [ZzPair(zzAll.count.min(2).max(1), 0.5)].reversed.map(it => [it.with(zzN: 1)].find(it => it.zzN > 0)?.zzX?.abs)`;

/** For each role of a name, a chart's body with these words in it. */
const ROLES = {
  Events: (words) =>
    `state ZzA {\n${each(words, (word, n) => `${word}${n % 2 ? "(zzN: Int, zzText: List<String>)" : ""} nil {}`)}\n}`,
  Parameters: (words) =>
    `${each(inChunks(words, 20), (own, n) => `task zz${n}(${each(own, (word) => `${word}: Int`, ", ")})`)}\nvar zzSum: Int = 0\nstate ZzA {\n${each(inChunks(words, 20), (own, n) => `zzE${n}(${each(own, (word) => `${word}: Int`, ", ")}) nil { ${each(own, (word) => `zzSum += ${word}`, "; ")} }\nRun zz${n}(${each(own, () => "zzSum", ", ")})`)}\n}`,
  Methods: (words) =>
    `enum ZzWhy { zzOne }\nstream zzFeed(): List<ZzWhy> fails ZzWhy\nRun zzFeed() zzFeed.failed nil {}\n${each(words, (word) => `action ${word}()`)}\nstate ZzA { Entry { ${each(words, (word) => `${word}()`, "; ")} } }`,
  Funcs: (words) =>
    `${LOGIC}\n${each(words, (word) => `func ${word}(): Bool = zzAll.exists(${word} => ${word}.take(zzAll.count).count > 1)`)}`,
  Variables: (words) => each(words, (word) => `var ${word}: Int = 0`),
  Constants: (words) =>
    `${each(words, (word) => `const ${word} = 1`)}\nvar zzSum: Int = 0\nstate ZzA { Entry { ${each(words, (word) => `zzSum = ${word}`, "; ")} } }`,
  Fields: (words) =>
    each(
      inChunks(words, 20),
      (own, n) =>
        `record ZzR${n} { ${each(own, (word) => `${word}: Int`, ", ")} }\nvar zzV${n}: ZzR${n}? = nil`,
    ),
  Values: (words) => `enum ZzKind { ${words.join(", ")} }\nvar zzKind: ZzKind? = nil`,
  States: (words) => each(words, (word) => `state ${word} {}`),
  Types: (words) => each(words, (word) => `enum ${word} { one }`),
};
/** On the JVM, a chart has at most 500 variables and constants. */
const MOST_WORDS = { Variables: 450, Constants: 450 };
const sourceOf = (role, words, suffix = "") =>
  `%chart Zz${role}${suffix}\n%access public\n${WORK}\n${ROLES[role](words)}\n`;

async function errorsIn(text, format) {
  return (await render(await loadSource("a.sm", text), format)).problems.filter(
    ({ severity }) => severity === "error",
  );
}

/** Those of the words that get no diagnostic in this role, together. */
async function accepted(role, words, format) {
  for (let kept = words; ;) {
    const text = sourceOf(role, kept);
    const lines = text.split("\n");
    const refused = new Set(
      (await errorsIn(text, format)).map(
        ({ line, column }) => /\w+/.exec(lines[line - 1].slice(column - 1))[0],
      ),
    );
    if (refused.size === 0) return kept;
    if (!kept.some((word) => refused.has(word))) throw new Error(`${role}: ${[...refused]}`);
    kept = kept.filter((word) => !refused.has(word));
  }
}

const RESERVED =
  /^(state|parallel|final|initial|history|deep|Entry|Exit|Run|if|else|raise|in|nil|true|false|reenter|any|Default)$/;

/** Keywords, likely names, and in CI each word of the language's generated code. */
async function wordsOf(format) {
  const [{ content }] = (await render(await loadSource("a.sm", SAMPLE), format)).files;
  const code = content.replace(/"""[^]*?"""|\/\*[^]*?\*\/|(\/\/|# ).*|"[^"\n]*"/g, "");
  return [
    ...new Set([...KEYWORDS, ...PICKED, ...(process.env.CI ? code.match(/\b[A-Za-z_]\w*/g) : [])]),
  ].filter((word) => !RESERVED.test(word) && !/^[A-Z_]{4,}$|Checkout/.test(word));
}

test("a word that is only in a pattern of the fixed code is free for a chart", async (t) => {
  for (const name of ["A", "Za"])
    t.deepEqual(await errorsIn(`%chart ${name}\nstate S {}`, "ts"), []);
});

for (const language of LANGUAGES) {
  test(`${language.name}: keywords work as names`, async (t) => {
    for (const role of ["Events", "Methods", "Parameters", "Constants", "Values", "States"])
      t.deepEqual(await accepted(role, KEYWORDS, language.name), KEYWORDS, role);
  });

  testWith(...language.needs)(`${language.name}: every accepted name compiles`, async (t) => {
    const [folder, words, sources] = [scratch(t), await wordsOf(language.name), {}];
    for (const role of Object.keys(ROLES))
      for (const [index, own] of inChunks(words, MOST_WORDS[role] ?? words.length).entries()) {
        const suffix = index === 0 ? "" : String(index);
        sources[`${role}${suffix}.sm`] = sourceOf(
          role,
          await accepted(role, own, language.name),
          suffix,
        );
      }
    for (const name of [
      "Node",
      "Engine",
      "Memory",
      "Work",
      "Result",
      "checkout",
      "view",
      "A",
      "Za",
      "Tree",
      "Funcs",
      "trimmed",
    ]) {
      const text = `%chart ${name}\n%package app\n${WORK}\nfunc zzText(): String = zzAll.joined("").trimmed\n${name.toLowerCase()} nil {}`;
      if ((await errorsIn(text, language.name)).length === 0) sources[`chart-${name}.sm`] = text;
    }
    await generate(language, folder, sources);
    for (const role of ["Methods", "Parameters"])
      write(folder, {
        [`Zz${role}Host${language.extension}`]: await mustWhip(
          folder,
          "stub",
          language.name,
          `${role}.sm`,
        ),
      });
    await t.notThrowsAsync(language === swift ? swift.check(folder) : language.build(folder));
  });
}
