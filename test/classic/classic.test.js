// What users of the older tools wrote, and Whip reads otherwise or not at all. `<|>` marks where each problem points.
import test from "ava";
import { readSource } from "../../build/compiler/read.js";
import { sm } from "../support/machines.js";
import { hasProblems } from "../support/problems.js";

const inAction = (code) => sm(`A { go(count: Int, password: String) A { ${code} } }`);
const withSubFlow = (states, more = "") =>
  `${sm("A { call push(Sub::X) {} }")}%map Sub\n%%\n${states}\n%%\n${more}`;
const popping = (type, value) => sm(`A { done(n: ${type}) nil {} go pop(done, ${value}) {} }`);
const GROWS = (map) =>
  `growing-stack: This leaves the sub-flow ${map} without a pop, so the stack grows each time.`;

for (const [title, source, ...expected] of [
  [
    "interpolations and escapes",
    inAction(String.raw`say("<|>\(count) <|>$count $again caf<|>\u00e9", "<|>${"$"}{count}")`),
    "plain-text: \\( is plain text, and not an interpolation.",
    "plain-text: $count is plain text, and not an interpolation.",
    "plain-text: \\u is plain text, and not an escape.",
    "plain-text: ${ is plain text, and not an interpolation.",
  ],
  ["text that only looks like them", inAction(String.raw`say("$5 \\(x) \\u0041 \n\"")`)],
  [
    "numbers of no language",
    inAction("a(<|>30s); b(<|>0b2); c(<|>1.2.3); d(<|>0xG)"),
    ...["30s", "0b2", "1.2.3", "0xG"].map((text) => `invalid-number: ${text} is not a number.`),
  ],
  [
    "numbers of some language",
    inAction("f(10L, 1.5f, 0b11, 0o17, 1e3, 7u, 10n, 16.dp, 0.5.seconds, 0, 0.5)"),
  ],
  [
    "octal",
    inAction("f(<|>0755)"),
    "leading-zero: 0755 is the decimal number 755, and not an octal one.",
  ],
  [
    "a whole number that a Double cannot hold",
    inAction("f(<|>9007199254740993, 9007199254740991)"),
    "type-mismatch: TypeScript rounds a whole number this large, and others may refuse it.",
  ],
  [
    "a C++ scope",
    inAction("f(<|>Color::red)"),
    'host-word: Color::red passes through as it is, and Swift, TypeScript and Python have no "::". Did you mean Color.red?',
  ],
  [
    "a misspelt enum",
    inAction("show(Page.a, <|>Pgae.b, page.c, Colour.red)").replace("%map", "%enum Page\n%map"),
    "host-word: No %enum is called Pgae, so the word goes to the host. Did you mean Page?",
  ],
  [
    "a misspelt parameter",
    inAction("ok(<|>pasword, <|>pasword.length, Count.most, limit)"),
    ...Array(2).fill(
      "host-word: go has no parameter pasword, so the word goes to the host. Did you mean password?",
    ),
  ],
  [
    "statements that call nothing",
    inAction("<|>remember; <|>count == 1; ok() && act()"),
    "no-effect: This statement calls nothing. Did you mean remember()?",
    "no-effect: This statement calls nothing.",
  ],
  [
    "a Double into an Int",
    popping("Int", "<|>1.5"),
    "type-mismatch: This is Double, where Int is needed.",
  ],
  [
    "a wide number into an Int",
    popping("Int?", "<|>3000000000"),
    "type-mismatch: This number does not fit the 32 bits of an Int.",
  ],
  ["nil into an Int", popping("Int", "<|>nil"), "type-mismatch: This is nil, where Int is needed."],
  ["the least Int into an Int", popping("Int", "-2147483648")],
  ["a wide number into a Double", popping("Double", "3000000000")],
  [
    "both kinds of number for one method",
    inAction("f(<|>5); f(1.5); g(5)"),
    "type-mismatch: This is Int, and f gets a Double here on line 5.",
  ],
  ["a jump out of a pushed map", withSubFlow("X { <|>quit Main::A {} }"), GROWS("Sub")],
  [
    "the same by way of another map",
    withSubFlow(
      "X { on Far::Y {} }",
      "%map Far\n%%\nY { done pop {} }\nDefault { <|>quit Main::A {} }\n%%",
    ),
    GROWS("Far"),
  ],
  ["a jump that empties the stack", withSubFlow("X { quit Main::A { EmptyStateStack(); } }")],
  [
    "an enum without values",
    sm("A { pay(methods: List<Method>) A {} }", "%enum <|>Method\n"),
    "empty-enum: The enum Method has no values.",
  ],
  [
    "a value that its enum does not list",
    sm("A { go A { f(<|>Method.crad, Method.cash) } }", "%enum Method { card, cash, }\n"),
    "unknown-value: Method has no value crad. Did you mean card?",
  ],
  [
    "imports that nothing needs",
    sm("A {}", "<|>%import statemap.FSMContext\n<|>%import com.shop.*\n<|>%import ts Order\n"),
    ...Array(2).fill("no-effect: This %import has no effect in Whip."),
    "no-effect: Whip cannot read this %import.",
  ],
]) {
  test(title, hasProblems, source, expected);
}

const machineOf = async (text, path = "flow.sm") => (await readSource(path, text)).machine;

test("a line directive ends at the next directive, but not at one in a comment", async (t) => {
  const packageOf = async (line) =>
    (await machineOf(sm("A {}", `${line}\n`))).package.map(({ name }) => name).join(".");
  t.is(await packageOf("%include x.h %package a.b"), "a.b");
  t.is(await packageOf("%include x.h // %package a.b"), "");
  t.is(await packageOf("%include x.h /* %package a.b */ y.h %package c /* ours */"), "c");
});

test("an import counts for its language, and SMC's for the JVM where it is needed", async (t) => {
  const { imports } = await machineOf(
    sm(
      "A { go(at: Point) A {} }",
      '%import java.awt.Point;\n%import java.awt.Color\n%import java.time.*\n%import swift ShopKit // ours\n%import ts Order "./order"\n',
    ),
  );
  t.deepEqual(
    imports.map(({ language, name, from = "" }) => `${language} ${name} ${from}`.trim()),
    [
      ...["java java.awt.Point", "kotlin java.awt.Point", "java java.time.*", "kotlin java.time.*"],
      ...["swift ShopKit", "ts Order ./order"],
    ],
  );
});

test("listed values keep their order, used or not", async (t) => {
  const { enums } = await machineOf(
    sm("A Entry { f(Method.cash) } {}", "%enum Method { card, cash }\n"),
  );
  t.deepEqual(
    enums[0].values.map(({ name }) => name),
    ["card", "cash"],
  );
});

test("emptyStateStack() is the impl's own in a machine that never pushes, and after ctxt", async (t) => {
  const kindsIn = async (target) =>
    (await machineOf(sm(`A { go ${target} { emptyStateStack(); ctxt.emptyStateStack() } }`))).states
      .get("Main::A")
      .transitions[0].action.map(({ kind }) => kind);
  t.deepEqual(await kindsIn("A"), ["reference", "reference"]);
  t.deepEqual(await kindsIn("push(A)"), ["emptyStack", "reference"]);
});

const withProperties = (lines) =>
  `name: Job\nstates: [A]\ntransitions: {}\nproperties:\n${lines}\n`;

test(
  "any one line is a property's type",
  hasProblems,
  withProperties('  job: "string | null"\n  run: "(n: number) => void"'),
  [],
  "job.yml",
);

test(
  "a property's misspelt key is a warning, and any other is for templates",
  hasProblems,
  withProperties("  uses: { type: int, <|>defualt: 3, doc: How often }"),
  ["unknown-key: A property has no defualt. Did you mean default?"],
  "job.yml",
);

test("a string of four million escapes is read", async (t) => {
  const { states } = await machineOf(sm(`A Entry { say("${"\\n".repeat(3_900_000)}") } {}`));
  t.is(states.get("Main::A").entry[0].args[0].value.length, 3_900_000);
});
