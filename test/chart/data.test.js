// The values of data logic, worked out by hand. The five languages are held to the interpreter, and this holds that.
import test from "ava";
import { MEMBERS } from "../../build/chart/builtins/table.js";
import { ChartRunner } from "../../build/chart/interpreter/runner.js";
import { describeType } from "../../build/chart/model/types.js";
import { runTests } from "../../build/proving/testing/run-tests.js";
import { chartOf } from "../proving/support.js";

const [MOST, LEAST, MOST_LONG] = [2147483647, -2147483648, 9007199254740991];
const NAN = "(0.0 / 0.0)";
const SPACES = String.fromCodePoint(
  9,
  11,
  12,
  32,
  0x85,
  0xa0,
  0x1680,
  0x2028,
  0x2029,
  0x202f,
  0x205f,
  0x3000,
);
const WIDTHS = "\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a";

const BY_HAND = [
  ["[1].drop(1).first", null],
  ["[1].drop(1).last", null],
  [
    "[[7, 8].at(-1), [7, 8].at(0), [7, 8].at(1), [7, 8].at(2), [7].at(-2147483648)]",
    [null, 7, 8, null, null],
  ],
  ["[nil, 1].first", null],
  [
    "[[7, 8].take(-1), [7, 8].take(2147483647), [7, 8].drop(-1), [7, 8].drop(3)]",
    [[], [7, 8], [7, 8], []],
  ],
  [
    `[[${NAN}].contains(${NAN}), [0.0].contains(-0.0), ["\u00e9"].contains("e\u0301")]`,
    [false, true, false],
  ],
  ["[1].drop(1).all(n => false)", true],
  ["[1].drop(1).exists(n => true)", false],
  [`[${NAN}, 0.0, ${NAN}, -0.0].unique(x => x)`, [NaN, 0, NaN]],
  [`[[${NAN}], [${NAN}], [-0.0], [0.0]].unique(x => x)`, [[NaN], [NaN], [-0]]],
  ['["\u00e9", "e\u0301", "\u00e9"].unique(x => x)', ["\u00e9", "e\u0301"]],
  ['[nil, "nil", nil, "null"].unique(x => x)', [null, "nil", "null"]],
  ['[Pair("a", 1), Pair("a", 2), Pair("a", 1)].unique(x => x).map(x => x.n)', [1, 2]],
  [`[${NAN}, 0.0, 1.0 / 0.0, -0.0, -1.5].sortedBy(x => x)`, [-1.5, 0, -0, Infinity, NaN]],
  ["[2147483647, 1, -1].sum(n => n)", MOST - 1],
  ["[1e16, 1.0, 1.0].sum(x => x)", 1e16],
  ["[-0.0].sum(x => x)", 0],
  ["[9007199254740991, 9007199254740991].sum(n => n)", MOST_LONG],
  ['["a"].drop(1).joined("-")', ""],

  [
    '["\u{1F600}".count, "e\u0301".count, "\u{1F468}\u200d\u{1F467}".count, "".count]',
    [1, 2, 3, 0],
  ],
  ['["e\u0301x".take(1), "\u{1F600}x".drop(1), "ab".take(-1), "ab".drop(9)]', ["e", "x", "", ""]],
  [
    '["e\u0301".contains("e"), "\u00e9".contains("e"), "".contains(""), "".startsWith(""), "e\u0301".endsWith("\u0301")]',
    [true, false, true, true, true],
  ],
  [
    '["".split(","), "".split(""), ",".split(","), "aaa".split("aa"), "a\u{1F600}".split(""), "a.b".split(".")]',
    [[""], [], ["", ""], ["", "a"], ["a", "\u{1F600}"], ["a", "b"]],
  ],
  [
    '["".consistsOf(""), "a".consistsOf(""), "\u{1F600}".consistsOf("\u{1F601}"), "\u0663".consistsOf("0123456789")]',
    [true, false, false, false],
  ],
  ['"\u{1F600}\u{1F601}e\u0301".only("\u{1F601}e")', "\u{1F601}e"],
  [String.raw`"\n\r${SPACES}${WIDTHS}a b${WIDTHS}${SPACES}".trimmed`, "a b"],
  [
    '["\u200b".trimmed, "\ufeff".trimmed, "\u001f".trimmed, "\u180e".trimmed]',
    ["\u200b", "\ufeff", "\u001f", "\u180e"],
  ],
  [
    '["@AZ[\u0130\u212a".lowercased, "`az{\u00df\u0131".uppercased]',
    ["@az[\u0130\u212a", "`AZ{\u00df\u0131"],
  ],
  [
    '["", "-", "+1", " 1", "1.0", "1e3", "0x1", "\u0663", "2147483648", "--1"].map(x => x.toInt)',
    Array(10).fill(null),
  ],
  [
    '["-0", "00000000000000000000012", "2147483647", "-2147483648"].map(x => x.toInt)',
    [0, 12, MOST, LEAST],
  ],

  ["(-2147483648).abs", MOST],
  ["(-9007199254740991).abs.text", "9007199254740991"],
  ["[(-3000000000).toInt, 3000000000.toInt, (3000000000 - 2999999999).toInt]", [LEAST, MOST, 1]],
  [
    `[0.0.min(-0.0), (-0.0).max(0.0), 1.0.min(${NAN}), ${NAN}.max(1.0), (-0.0).abs]`,
    [-0, 0, NaN, NaN, 0],
  ],
  [
    `[0.5, -0.5, 2.5, 0.49999999999999994, -0.4, ${NAN}, 1e308, -1.0 / 0.0].map(x => x.rounded)`,
    [1, -1, 3, 0, 0, 0, MOST, LEAST],
  ],
  ["[2.min(0.5), 2.max(3000000000)]", [0.5, 3e9]],
  [
    "[9007199254740991 + 1, -9007199254740991 - 9007199254740991, 3002399751580331 * 3, 3002399751580330 * 3]",
    [MOST_LONG, -MOST_LONG, MOST_LONG, MOST_LONG - 1],
  ],
  [
    "[-7000000000 / 2000000000, -7000000000 % 2000000000, 7000000000 / 0, 7000000000 % 0, -1 / 3000000000]",
    [-3, -1e9, 0, 0, 0],
  ],
  ["2147483647 + 1 + 3000000000", 5147483647],

  ["if (1 > 2) 1 else if (2 > 1) 2.5 else 3", 2.5],
  ["if (1 > 2) 1 else 2 + 3", 5],
  ["if (1 < 2) nil else 1", null],
  ['[[Pair("a", 1)].first?.n, [Pair("a", 1)].at(1)?.n, ["x"].first?.toInt]', [1, null, null]],
  ['Pair(text: "a", n: 1).with(n: 2, text: "b")', ["b", 2]],
  ["[1, 2].map(x => [10, 20].map(y => x + y).sum(x => x))", [32, 34]],
  ["twice(twice(3)) - twice(1)", 10],
];

const TOP = `%chart Data
record Pair { text: String, n: Int }
func twice(n: Int): Int = n + n
${["Int", "Long", "Double", "String"].map((type) => `func as${type}(value: ${type}): ${type} = value`).join("\n")}
`;

/** Puts each literal into a call, so that the program works the expression out, and the compiler does not. */
function unfolded(expression) {
  return expression.replace(
    /"(?:\\.|[^"])*"|(?:(?<![\w)] )-)?\b\d+(\.\d+|e\d+)?/g,
    (literal, fraction) => {
      if (literal.startsWith('"')) return `asString(${literal})`;
      return `as${fraction ? "Double" : Number(literal) === (literal | 0) ? "Int" : "Long"}(${literal})`;
    },
  );
}

function runnerOf(chart, log = () => {}) {
  return new ChartRunner(chart, { log, now: () => 0 });
}

/** Its value as a constant, and in a running chart. */
async function valuesOf(expression) {
  const [{ type, value }] = (await chartOf(`${TOP}const value = ${expression}\nstate A {}`))
    .constants;
  const optional = describeType(type).replace(/\??$/, "?");
  const runner = runnerOf(
    await chartOf(
      `${TOP}var value: ${optional} = nil\nstate A { Entry { value = ${unfolded(expression)} } }`,
    ),
  );
  runner.start();
  return [value, ...runner.status.variables.values()];
}

test("each expression has the value that was worked out by hand", async (t) => {
  for (const [expression, value] of BY_HAND)
    t.deepEqual(await valuesOf(expression), [value, value], expression);
});

test("each built-in's example in the manual has the value beside it", async (t) => {
  for (const { example } of MEMBERS) {
    const [expression, written] = example;
    const value = written === "nil" ? null : JSON.parse(written);
    t.deepEqual(await valuesOf(expression), [value, value], expression);
  }
});

async function passes(t, body) {
  const { results } = runTests(await chartOf(`%chart Flow\n${body}`));
  t.deepEqual(
    results.map(({ verdict, message }) => [verdict, message]),
    [["passed", undefined]],
  );
}

test("a let keeps its value, holds to the end of its block, and may hide a variable", (t) =>
  passes(
    t,
    `var n: Int = 1  var note: String? = "a"  action show(n: Int, text: String)
state A { go nil {
  let before = n; n = 5;
  if (let note = note) { let before = before + 10; show(before, note) } else { show(0, "") }
  note = nil;
  if (let text = note) { show(0, text) } else if (let first = [before].first) { show(first, "none") }
} }
test "" { go  called show(11, "a")  called show(1, "none") }`,
  ));

test("a func sees the variables and the states as they are in the middle of a transition", (t) =>
  passes(
    t,
    `var n: Int = 0  action show(text: String)
func place(): String = (if (in(Left)) "left" else "outside") + n.text
parallel Both { state Left { Exit { n = 1; show(place()) } } state Right {} leave Out { n = 2; show(place()) } }
state Out {}
test "" { expect place() == "left0"  leave  called show("left1")  called show("outside2") }`,
  ));

test("only the branch that is taken asks its query, and ?. on nil asks none", (t) =>
  passes(
    t,
    `query next(): Int  var seen: List<Int?> = []  var none: Int? = nil
state A { go nil { seen = [if (next() == 1) next() else next(), none?.max(next()), next()] } }
test "" { given next = 1, 2, 3, 4  go  expect seen == [2, nil, 3] }`,
  ));

test("a query that throws in a let drops the rest of its block, and no more", async (t) => {
  const chart = await chartOf(`%chart Flow\nquery ask(): Int  action show(n: Int)
state A { Entry { show(1); if (in(A)) { let n = ask(); show(n); show(2) } show(3) } }`);
  const shown = [];
  const call = ({ name }, args) => {
    if (name === "ask") throw new Error("no");
    shown.push(...args);
  };
  t.throws(() => new ChartRunner(chart, { call }).start(), { message: "no" });
  t.deepEqual(shown, [1, 3]);
});

test("a snapshot's Int restores as a Long, and its Long as a Double, but not as an Int", async (t) => {
  const withType = async (type, value = 0) =>
    runnerOf(await chartOf(`%chart Flow\nvar n: ${type} = ${value}\nstate A {}`));
  const restoredAs = async (type, from, value) => {
    const [old, runner] = [await withType(from, value), await withType(type)];
    old.start();
    return runner.restore(old.snapshot()) && [...runner.status.variables.values()][0];
  };
  t.is(await restoredAs("Long", "Int", -7), -7);
  t.is(await restoredAs("Long", "Long", -MOST_LONG), -MOST_LONG);
  t.is(await restoredAs("Double", "Long", MOST_LONG), MOST_LONG);
  t.is(await restoredAs("Int", "Long", 7), false);
});

test("a step that would take hours, or fill the memory, stops the chart with a message", async (t) => {
  const digits = '"0123456789".split("")';
  const nested = (depth) => (depth === 0 ? "n" : `list.sum(x => ${nested(depth - 1)})`);
  for (const [code, message] of [
    [`n = ${nested(15)}`, /takes too long/],
    [
      `${"list = list + list; ".repeat(14)} n = list.joined(list.joined("")).count`,
      /million parts/,
    ],
  ]) {
    const logged = [];
    const source = `%chart Flow\nvar n: Int = 0  var list: List<String> = ${digits}\nstate A { Entry { ${code} } }`;
    runnerOf(await chartOf(source), (text) => logged.push(text)).start();
    t.regex(logged.join(), message);
  }
});

test("the words of data logic are still names", (t) =>
  passes(
    t,
    `type Long  record Row { first: Int, with: Int }  const let = Row(1, 2)
unsaved var own: Long? = nil  var ids: List<List<Int>>= [[1]]
query min(a: Int, b: Int): Int  action func(n: Int)
func let {}
state func { go(given: Long) let { own = given } }
state let { Entry { func(min(let.first, let.with(with: 3).with)) } }
test "" { given min = 9  go(any)  called func(9)  expect own != nil && 2 >= [1].count }`,
  ));
