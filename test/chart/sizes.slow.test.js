import test from "ava";
import { readSource } from "../../build/compiler/read.js";
import { targetFor } from "../../build/compiler/registry.js";
import { renderMachine } from "../../build/compiler/render.js";
import { LANGUAGES, generate, swift } from "../support/languages.js";
import { ROOT, read, scratch } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";
import { defaultsChart, nestedChart, parallelChart, regionEntriesChart } from "./shapes.js";

async function printed(text, format, options) {
  const { machine } = await readSource("a.sm", text);
  return (await renderMachine(machine, targetFor(format), options)).files[0].content;
}
const linesIn = async (...args) => (await printed(...args)).split("\n").length - 1;

test("Swift and Kotlin are short", async (t) => {
  const [lamp, login] = [
    "%chart Lamp\nstate Off { toggle On {} }\nstate On { toggle Off {} }",
    read(ROOT, "examples/login/Login.sm"),
  ];
  for (const format of ["swift", "kotlin"]) {
    t.true((await linesIn(login, format, { support: "shared" })) <= 440, format);
    t.true((await linesIn(login, format)) <= 1100, format);
    t.true((await linesIn(lamp, format)) <= 340, format);
  }
});

test("ten times the states give at most twelve times the code", async (t) => {
  for (const shape of [parallelChart, nestedChart, defaultsChart, regionEntriesChart])
    for (const { name } of LANGUAGES) {
      const [small, large] = await Promise.all(
        [100, 1000].map((count) => printed(shape("Big", count), name, { support: "shared" })),
      );
      t.true(large.length < small.length * 12, `${shape.name} ${name}`);
    }
});

const times = (count, item, between) =>
  Array.from({ length: count }, (_, n) => item(n)).join(between);

/** Whatever the lowering must split, and what has nothing in it. */
const EXTREMES = {
  "long.sm": `%chart Lengthy
enum Many { ${times(300, (n) => `v${n}`, ", ")} }
const table = [${times(700, String, ", ")}]
${times(40, (n) => `var x${n}: Double = ${n}`, "\n")}
var many: Many = Many.v0
var text: String = ""
query ok(n: Int): Bool
action mark(n: Int)
state A {
${times(150, (n) => `go(n: Int) [n == ${n}] A { mark(table.count) }`, "\n")}
${times(120, (n) => `e${n} nil {}`, "\n")}
wide [${times(200, (n) => `ok(${n})`, " || ")}] nil { ${times(300, (n) => `mark(${n})`, "; ")} }
sum nil { x0 = ${times(150, (n) => `x${n % 40} * 1.5`, " + ")}; text = ${times(60, () => 'text + "a"', " + ")} }
nested nil { ${times(120, (n) => `if (ok(${n})) {`, " ")} mark(0) ${"}".repeat(120)} }
chain nil { ${times(120, (n) => `if (many == Many.v${n}) { many = Many.v1 }`, " else ")} }
}`,
  "logic.sm": `%chart Logic
record Wide { ${times(60, (n) => `f${n}: Double`, ", ")} }
type Thing swift "AnyObject" kotlin "Any" java "Object" ts "symbol" python "bytes"
record Box { id: Long, thing: Thing }
record Maybe { thing: Thing? }
const none = Maybe(nil).thing
var n: Int = 0
var all: List<Int> = []
var wides: List<Wide> = []
unsaved var boxes: List<Box> = []
query ask(): Int
func f0(): Int = n
${times(90, (n) => `func f${n + 1}(): Int = f${n}() + 1`, "\n")}
func chosen(): Int? = ${times(150, (n) => `if (n == ${n}) ${n}`, " else ")} else nil
func chained(): List<Int> = all${times(60, (n) => `.map(x => x + ${n}).filter(x => x > n)`, "")}
func nested(): Int = ${times(40, (n) => `all.sum(x${n} => x${n} + `, "")}n${")".repeat(40)}
func changed(): List<Wide> = wides.map(w => w.with(${times(40, (n) => `f${n}: w.f0`, ", ")})).unique(w => w)
func thing(): Thing? = boxes.unique(b => b.id).sortedBy(b => b.id).last?.with(id: 1)?.thing ?? none
state A {
go nil { let v0 = ask(); ${times(23, (n) => `let v${n + 1} = v${n} + ask(); ${times(15, () => `n += v${n} + v${n + 1}`, "; ")}`, "; ")} }
}`,
  "bare.sm": "%chart Bare\nstate Only {}",
  "ended.sm": "%chart Ended\n%access public\nfinal Over {}",
  "quiet.sm":
    '%chart Quiet\nprivate inner\ntype Thing swift "Character" kotlin "Char" java "Character" ts "symbol" python "bytes"\nrecord Box { thing: Thing? }\nunsaved var box: Box = Box(nil)\nstate A { Entry { raise inner; box = box } inner [false] A {} Default nil {} }',
};

for (const language of LANGUAGES) {
  const compiles = async (t, sources) => {
    const folder = scratch(t);
    await generate(language, folder, sources);
    await t.notThrowsAsync(language === swift ? swift.check(folder, "5") : language.build(folder));
  };
  testWith(...language.needs)(
    `${language.name}: very long, very deep and empty charts compile`,
    (t) => compiles(t, EXTREMES),
  );
  testWith(...language.needs)(
    `${language.name}: 1,000 states compile, in regions and 200 levels deep`,
    (t) =>
      compiles(t, {
        "wide.sm": parallelChart("Wide", 1000),
        "deep.sm": nestedChart("Deep", 1000),
      }),
  );
}
