// Diagnostics, quick fixes, background checks and formatting.
import test from "ava";
import { ENDLESS_SEARCH } from "../proving/support.js";
import { languageServer } from "../support/lsp.js";
import { CHART, CLASSIC, awkward } from "./sources.js";

const errorsIn = (diagnostics) => diagnostics.filter(({ severity }) => severity === 1);

async function fixed(file, diagnostic, title) {
  const actions = await file.ask("codeAction", {
    range: diagnostic.range,
    context: { diagnostics: [diagnostic] },
  });
  const action = actions.find((each) => each.title === title);
  if (!action)
    throw new Error(`${diagnostic.message} has only: ${actions.map((each) => each.title)}`);
  return file.textAfter(action.edit.changes[file.uri]);
}

test("a problem shows as it is typed, on its word, and goes when it is mended or the file closes", async (t) => {
  const file = (await languageServer(t)).open(awkward(CHART));
  t.deepEqual(await file.diagnostics(), []);
  file.type("] Busy", "] Bussy");
  const [problem] = errorsIn(await file.diagnostics());
  t.like(problem, {
    code: "unknown-state",
    message: "There is no state Bussy. Did you mean Busy?",
  });
  t.is(file.textIn(problem.range), "Bussy");
  file.type("Bussy", "Busy");
  t.deepEqual(await file.diagnostics(), []);
  file.type("] Busy", "]");
  await file.diagnostics(({ length }) => length > 0);
  file.close();
  await file.diagnostics(({ length }) => length === 0);
});

test("each quick fix leaves a source without errors", async (t) => {
  const server = await languageServer(t);
  const bare = "%chart A\n\n// First.\nstate B { go nil {} }\n";
  const regions = "%chart A\nparallel P {\n    state L { go nil {} }\n    state R {}\n}\n";
  for (const [source, from, to, title, result] of [
    [CHART, "] Busy", "] Bussy", "Change to Busy", "] Busy {"],
    [CHART, "{ tries", "{ treis", "Change to tries", "{ tries +="],
    [CHART, "[isOpen()]", "[line.size == Size.smal]", "Change to small", "Size.small]"],
    [CHART, "\n", "\n%pakage a\n", "Change to %package", "\n%package a"],
    [CHART, "] Busy", "] Paying", "Declare state Paying", "}\r\nstate Paying {}\r\nstate Busy"],
    [regions, "go nil", "go Out", "Declare state Out", "\r\n}\r\nstate Out {}"],
    [
      CHART,
      "tries += 1",
      'report(tries + 1, "a", last, Size.small)',
      "Declare action report",
      "action report(value1: Int, value2: String, last: Line?, small: Size)",
    ],
    [CHART, "isOpen()]", "fits(line.size)]", "Declare query fits", "query fits(size: Size): Bool"],
    [CHART, "Run load()", "Run load() Run sync()", "Declare task sync", "task sync()"],
    [bare, "{}", "{ beep() }", "Declare action beep", "\r\naction beep()\r\n\r\n// First."],
    [CLASSIC, "paid Done", "paid Doen", "Change to Done", "paid Done"],
    [CLASSIC, "Card::Wait", "Main::Wait", "Change to Card::Wait", "push(Card::Wait)"],
    [CLASSIC, "Screen.paid", "Screen.payd", "Change to paid", "(Screen.paid)"],
    [
      CLASSIC,
      "paid Done",
      "paid Thanks",
      "Declare state Thanks",
      "Done {}\r\nThanks {}\r\n%%\r\n%map Card",
    ],
  ]) {
    const file = server.open(awkward(source.replace(from, to)));
    const text = await fixed(file, errorsIn(await file.diagnostics())[0], title);
    t.true(text.includes(result), `${title}\n${text}`);
    t.deepEqual(errorsIn(await server.open(text).diagnostics()), [], title);
  }
});

test("quick fixes are left out when the editor asks for other kinds of action", async (t) => {
  const file = (await languageServer(t)).open(CHART.replace("] Busy", "] Bussy"));
  const [{ range }] = errorsIn(await file.diagnostics());
  const count = async (only) =>
    (await file.ask("codeAction", { range, context: { diagnostics: [], only } })).length;
  t.deepEqual(
    [await count(["source.fixAll"]), await count(["refactor", "quickfix"]), await count()],
    [0, 2, 2],
  );
});

test("a failing test and a broken property show on their lines, and the run becomes a test", async (t) => {
  const server = await languageServer(t);
  const file = server.open(
    awkward(
      `${CHART}always "few" [tries < 1]\ntest "t" {\n    expect in(Idle); expect in(Busy)\n}\n`.replace(
        "tries += 1",
        "tries = 1",
      ),
    ),
  );
  const [failed, broken] = errorsIn(await file.diagnostics((all) => errorsIn(all).length === 2));
  t.deepEqual(
    [failed, broken].map(({ code, range }) => `${code} ${file.textIn(range)}`),
    ["failed expect in(Busy)", 'broken "few"'],
  );
  const pasted = server.open(await fixed(file, broken, "Add this run as a test"));
  await pasted.diagnostics((all) =>
    all.some(({ message }) => message.startsWith('The test "few" fails')),
  );
});

test("a name that one language cannot have is found in the background", async (t) => {
  const file = (await languageServer(t)).open(
    CHART.replace("state Inner {}", "state Inner {} state inner {}"),
  );
  t.truthy(await file.diagnostics((all) => all.some(({ code }) => code === "name-clash")));
});

test("a search holds up no answer, and an edit ends it", async (t) => {
  const file = (await languageServer(t)).open(
    `${ENDLESS_SEARCH}query q(): Bool\nask nil { ${"if (q()) {} ".repeat(14)}}\ntest "t" { expect false }`,
  );
  await file.diagnostics((all) => all.some(({ code }) => code === "failed"));
  t.true((await file.ask("documentSymbol")).length > 0);
  file.type(file.text, '%chart Flow\nfinal B {}\nalways "p" [false]');
  t.like(await file.diagnostics(({ length }) => length > 0), [{ code: "broken" }]);
});

test("formatting keeps the line ends, and leaves a broken source alone", async (t) => {
  const server = await languageServer(t);
  const file = server.open("%chart A // 😀\r\nstate B{go B{}}");
  const options = { tabSize: 2, insertSpaces: false };
  t.is(
    file.textAfter(await file.ask("formatting", { options })),
    "%chart A // 😀\r\nstate B {\r\n    go B {}\r\n}\r\n",
  );
  t.deepEqual(await server.open("%chart A\nstate  B {").ask("formatting", { options }), []);
});
