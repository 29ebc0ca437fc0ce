// A chart's own file has each helper that it calls, and no other.
import test from "ava";
import { MEMBERS } from "../../build/chart/builtins/table.js";
import { DATA_HELPERS } from "../../build/chart/codegen/braces.js";
import { loadSource, render } from "../../dist/index.js";
import { LANGUAGES } from "../support/languages.js";

const HELPERS = ["clamp", ...DATA_HELPERS.trim().split(/\s+/)];
const OWNERS = {
  "List<T>": "List<Int>",
  "List<String>": "List<String>",
  "Int or Long": "Long",
};

/** Each built-in's example, on a variable, so that it is not worked out beforehand. */
const USES = [
  ...MEMBERS.map(({ on, name, example: [example] }) => [
    name === "sortedBy" ? "List<String>" : (OWNERS[on.label] ?? on.label),
    `a${example.slice(example.indexOf(`.${name}`))}`,
  ]),
  ...[..."+*/%"].map((sign) => ["Long", `a ${sign} a`]),
  ["String?", "a?.count"],
];

function spelled(name, language) {
  return language === "python"
    ? `_${name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)}`
    : name;
}

const DEFINER = String.raw`(?:func|fun(?: <\w+>)?|function|def|static [^(=\n]*)`;

for (const { name: language } of LANGUAGES)
  test(`${language}: each built-in brings just the helpers that it needs`, async (t) => {
    let defined = 0;
    for (const [type, use] of USES) {
      const first = { Long: "0", Double: "0", String: '""', "String?": "nil" }[type] ?? "[]";
      const source = `%chart Flow\nunsaved var a: ${type} = ${first}\nstate A { go [${use} == ${use}] nil {} }`;
      const [{ content }] = (await render(await loadSource("a.sm", source), language)).files;
      for (const helper of HELPERS.map((each) => spelled(each, language))) {
        const definition = new RegExp(`${DEFINER} ${helper}[(<]`, "g");
        const isDefined = definition.test(content);
        const isCalled = new RegExp(
          String.raw`(?:(?<![\w.])|(?:Engine|Support)\.)${helper}\(`,
        ).test(content.replace(definition, ""));
        t.is(isDefined, isCalled, `${use}: ${helper}`);
        defined += Number(isDefined);
      }
    }
    t.true(defined > 10);
  });
