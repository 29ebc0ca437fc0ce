import test from "ava";
import { languageServer } from "../support/lsp.js";
import { CHART, CLASSIC, awkward } from "./sources.js";

const inState = (line) => CHART.replace("    Run load()", `    ${line}\n    Run load()`);
const inTest = (step) => `${CHART}test "t" {\n    ${step}`;
const inClassic = (line) => CLASSIC.replace("    paid Done", `    ${line}\n    paid Done`);
const VALUES = "Line Size false if in isOpen last lines nil tries true";
const OF_LIST =
  "all at contains count drop exists filter find first isEmpty last map reversed sortedBy sum take unique";
const TARGETS = "Busy Idle Inner nil reenter";

test("it offers what may stand at the cursor and nothing else, in half-typed lines", async (t) => {
  const server = await languageServer(t);
  for (const [text, expected] of [
    [inState("go ¦"), TARGETS],
    [inState("go Id¦"), TARGETS],
    [inState("go [tries > 1] ¦ {}"), TARGETS],
    [inState("go reenter(¦"), "Busy Idle Inner"],
    [inState("initial ¦"), "Busy Idle Inner"],
    [inState("go [in(¦"), "Busy Idle Inner"],
    [inState("go [¦"), VALUES],
    [inState("go [in¦]"), VALUES],
    [inState("go(count: Int) [tries < ¦"), VALUES.replace("false if", "count false")],
    [inState("go nil { ¦"), "if last let lines raise show tries"],
    [inState("go nil { raise ¦ }"), "add go"],
    [inState("go nil { show((last ?? Line()).¦"), "size sku with"],
    [inState("go(line: Line) [line.size == Size.¦"), "large small"],
    [inState("go [lines.¦"), OF_LIST],
    [inState("go(x: List<¦"), "Bool Double Int Line List Long Size String"],
    [inState("go [lines.exists(each => each.¦"), "size sku with"],
    [inState("go [lines.map(each => each.sku).first?.toInt?.¦"), "abs max min text"],
    [inState("go nil { let mine = last; if (let line = mine) { show(line.¦"), "size sku with"],
    [inState("go nil { let mine = 1; show(¦"), VALUES.replace("nil", "mine nil")],
    [inState("go nil { last = last?.with(¦"), VALUES.replace("nil", "nil size sku")],
    [
      `${CHART}func f(k: Int): Int = ¦`,
      VALUES.replace("false", "f false").replace("last", "k last"),
    ],
    [inState("Run ¦"), "load"],
    // The next line could be read as the rest of this one.
    [CHART.replace("    load.failed", "    go\n    load.¦\n    load.failed"), "done failed"],
    [inState("go nil { tries = 1\n show(last.¦"), "size sku with"],
    [inState("go(all: List<Line>) [(all + lines).¦"), OF_LIST],
    [inState("go nil { if (true) {} ¦"), "else if last let lines raise show tries"],
    [`${CHART}unsaved ¦`, "var"],
    [`${CHART}%import ¦`, "java kotlin python swift ts"],
    [inState("load.¦"), "done failed"],
    [inState("after(3 ¦"), "h min ms s"],
    [
      inState("sta¦"),
      "Default Entry Exit Run add after deep history final history initial load parallel state",
    ],
    [inState("// go ¦"), ""],
    [inState('go nil { show("a ¦'), ""],
    [inState("state ¦"), ""],
    [inTest("¦"), "add called expect fire given ignored load preview restart resume send wait"],
    [inTest("given ¦"), "isOpen"],
    [inTest("called ¦"), "load show"],
    [inTest("expect ¦"), VALUES],
    [inClassic("go ¦"), "Card Cart Done Main jump nil pop push"],
    [inClassic("go push(Card::¦"), "Done Wait"],
    [inClassic("go Card::W¦"), "Done Wait"],
    [inClassic("go nil { show(Screen.¦"), "cart paid"],
  ])
    for (const saved of [text, awkward(text)]) {
      const items = await server.open(saved).ask("completion");
      t.is(
        items
          .map(({ label }) => label)
          .sort()
          .join(" "),
        expected,
        /.*¦.*/.exec(text)[0],
      );
    }
});

test("a completion replaces what was typed of it", async (t) => {
  const server = await languageServer(t);
  for (const [text, label, line] of [
    [inState("go Id¦ {}"), "Idle", "go Idle {}"],
    [CHART.replace("\n", "\n%pa¦\n"), "%package", "\n%package\r"],
    ["%ch¦", "%chart", "\uFEFF%chart"],
    [inClassic("go Card::W¦ {}"), "Wait", "go Card::Wait {}"],
  ]) {
    const file = server.open(awkward(text));
    const { textEdit } = (await file.ask("completion")).find((each) => each.label === label);
    t.true(file.textAfter([textEdit]).includes(line), line);
  }
});
