// Each mistake in data logic, with its message and what it advises. `<|>` marks where it points.
import test from "ava";
import { readSource } from "../../build/compiler/read.js";
import { problemsAtMarks } from "../support/problems.js";

const chart = (body) => `%chart Flow
record Row { id: String, n: Int }
type Order
var n: Int = 0
var text: String = ""
var rows: List<Row> = []
var row: Row? = nil
unsaved var orders: List<Order> = []
query ask(): Int
action show(first: Int, second: Int)
${body}
state Z {}`;
const inAction = (code) => chart(`go nil { ${code} }`);

for (const [source, expected] of [
  [inAction("n = rows.<|>cuont"), "List<Row> has no cuont. Did you mean count?"],
  [inAction("n = text.<|>length"), "String has no length. Did you mean count?"],
  [inAction("n = rows.<|>size"), "List<Row> has no size. Did you mean count?"],
  [inAction("row = row?.<|>copy(n: 1)"), "Row has no copy. Did you mean with?"],
  [
    inAction("n = n.<|>squared"),
    "Int has no squared. It has text, abs, min and max. For anything else, ask a query.",
  ],
  [inAction("row = rows<|>[0]"), /^A list has no index in brackets. Write list.at\(0\)/],
  [chart("func head(): Row? = rows<|>[0]"), /^A list has no index in brackets/],
  [chart("func head(): Int = rows<|>[0].n"), /^A list has no index in brackets/],
  [inAction("n = row.<|>n"), /^Row\? has no n. It may be nil. Write \?\.n,/],
  [
    inAction("n = (row?.id.<|>count) ?? 0"),
    /^String\? has no count. It may be nil. Write \?\.count,/,
  ],
  [
    inAction("n = text<|>?.count"),
    "This is String, which is never nil. Remove the ? before the dot.",
  ],
  [inAction("n = <|>row?.n"), /^This is Int\?, where Int is needed. Say what stands for nil/],
  [inAction("n = rows.<|>count()"), "count takes no brackets. Write .count alone."],
  [inAction("rows = rows.<|>take"), "take takes one argument. Write take(n)."],
  [
    inAction("rows = rows.<|>filter(true)"),
    /^filter takes a name for each item.* Write filter\(x => condition\).$/,
  ],
  [inAction("rows = rows.sortedBy(r => <|>r.id)"), /^This is String, where a number is needed/],
  [inAction("rows = rows.filter(r => r.n > <|>ask())"), /^What follows => cannot ask the host/],
  [
    inAction("orders = orders.unique(o => <|>o)"),
    /^A chart can compare a host's type only with nil/,
  ],
  [inAction("show(<|>x => 1, 2)"), /^Only some of a list's methods/],
  [
    inAction("n = <|>min(n, 2)"),
    "There is no query min. The built-in min follows a dot, as in value.min.",
  ],
  [
    inAction("show(<|>second: 1, 2)"),
    /^This argument is first, and not second. .* order: first, second.$/,
  ],
  [inAction('row = Row("a", 1).with(<|>di: "b")'), "Row has no field di. Did you mean id?"],
  [inAction('row = Row("a", 1).with(n: 1, <|>n: 2)'), /^n is given twice/],
  [inAction('row = Row("a", 1).with(<|>2)'), /^with takes the fields to change/],
  [inAction("n = 1 + <|>if (n > 0) 1 else 2"), /^After an operator, a conditional needs brackets/],
  [inAction("n = n > 0 <|>? 1 : 2"), /Write if \(condition\) a else b.$/],
  [inAction('n = <|>if (n > 0) 1 else "a"'), /^One branch is Int, and the other is String/],
  [inAction('text = <|>"n is " + n'), /write number.text.$/],
  [
    inAction("n = <|>n + 3000000000"),
    "This is Long, where Int is needed. To make it an Int, write value.toInt.",
  ],
  [inAction("n = <|>9007199254740992"), /^This number does not fit a Long/],
  [inAction("let a = 1; <|>a = 2"), /^a is not a variable, and cannot change/],
  [inAction("let n = 1; <|>n = 2"), /A let hides the variable/],
  [inAction("let a = 1; let <|>a = a; n = a"), /^a is declared on line/],
  [
    inAction("if (n > 0) { let inner = 1; n = inner } n = <|>inner"),
    /^There is no variable, constant or parameter inner/,
  ],
  [
    inAction("if (let found = row) {} else { n = <|>found.n }"),
    /^There is no variable, constant or parameter found/,
  ],
  [inAction("if (let found = <|>n) { n = found }"), /^This is Int, which is never nil/],
  [inAction("let <|>unused = ask()"), /^Nothing reads unused/],
  [chart("func f(): Int = <|>ask()"), /^A func cannot ask the host/],
  [chart("func <|>f(k: Int): Int = g(k)\nfunc g(k: Int): Int = f(k)"), /^f calls itself/],
  [chart("func f(): Int = n\nconst c = <|>f()"), /^f reads a variable or a state/],
  [
    chart("func f(): Int = 1\ngo nil { n = <|>f }"),
    "f is a func, and needs its brackets. Write f().",
  ],
  [chart("func f(): Int = 1\ngo nil { <|>f() }"), /^f is declared with func, and not with action/],
  [chart("func <|>text(): Int = 1"), /^A variable has the name text too/],
  [chart("func <|>ask(): Int = 1"), /^ask is declared on line/],
  [chart("func f(k: Int) <|>= k"), /^A func has the type of its result/],
  [chart("func f(k: Int): Int <|>{ k }"), /^A func has the type of its result/],
])
  test(/.*<\|>.*/.exec(source)[0], async (t) => {
    const { marks, places, problems } = await problemsAtMarks(source);
    const said = problems.map(({ message, hint }) => `${message} ${hint}`).join("\n");
    t.deepEqual(places, marks, said);
    if (typeof expected === "string") t.is(said, expected);
    else t.regex(said, expected);
  });

const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");

test("no source can make the compiler overflow its stack or run for ever", async (t) => {
  const many = (text) => text.repeat(20_000);
  const sums = (depth) => (depth === 0 ? "1" : `ten.sum(x => ${sums(depth - 1)})`);
  const deepCall = (name) => `${"1 + (".repeat(90)}${name}()${")".repeat(90)}`;
  for (const [source, code] of [
    [inAction(`n = ${many("if (true) 1 else ")} 2`), "too-deep"],
    [inAction(`n = ${many("if (true) ")} 1 ${many(" else 2")}`), "too-deep"],
    [inAction(`text = text${many(".take(1)")}`), "too-deep"],
    [inAction(`row = row${many("?.with(n: 1)")}`), "too-deep"],
    [inAction(`n = ${many("rows.sum(r => ")}1${many(")")}`), "too-deep"],
    [
      chart(`func f0(): Int = 1\n${lines(5000, (n) => `func f${n + 1}(): Int = f${n}()`)}`),
      "too-deep",
    ],
    [
      chart(
        `${lines(100, (n) => `func f${n}(): Int = ${deepCall(`f${n + 1}`)}`)}\nfunc f100(): Int = 1`,
      ),
      "too-deep",
    ],
    [
      chart(`func f0(): Int = n\n${lines(60, (n) => `func f${n + 1}(): Int = f${n}() + f${n}()`)}`),
      "too-large",
    ],
    [chart(`const ten = "0123456789".split("")\nconst c = ${sums(15)}`), "too-large"],
    [inAction(lines(5000, (n) => `let v${n} = n;`)), "too-large"],
  ]) {
    const { diagnostics } = await readSource("a.sm", source);
    t.deepEqual([...new Set(diagnostics.map((each) => each.code))], [code], source.slice(230, 330));
  }
});
