// Hover, definition, references, the outline and rename.
import test from "ava";
import { Document } from "../../build/editor/document.js";
import { readSource } from "../../build/compiler/read.js";
import { randomChart } from "../chart/conformance/charts.js";
import { randomMachine } from "../classic/conformance/machines.js";
import { openChart } from "../proving/random-charts.js";
import { languageServer } from "../support/lsp.js";
import { ROOT, read } from "../support/scratch.js";
import { CHART, CLASSIC, awkward } from "./sources.js";

const at = (text, marked) => text.replace(marked.replace("¦", ""), marked);
/** It lacks a brace, and one line breaks off. */
const HALF_TYPED = CHART.replace("[line] }\n}", "[line] }\n    go [tries > \n");

test("hover, definition and references agree, also in a half-typed file with CRLF", async (t) => {
  const server = await languageServer(t);
  for (const [text, marked, head, definedOn, uses] of [
    [CHART, "{ tri¦es += 1", "var tries: Int = 0\n```\n\nHow often it was \\*tried\\*.", 4, 2],
    [HALF_TYPED, "{ tries¦ += 1", "var tries: Int = 0", 4, 3],
    [HALF_TYPED, "] ¦Busy", "state Busy", 15, 2],
    [CHART, "lo¦ad.failed", "task load(): Line", 9, 4],
    [CHART, "last = li¦ne", "parameter line: Line", 16, 2],
    [CHART, "¦add(", "event add(line: Line)", 12, 1],
    [CLASSIC, "paid Do¦ne", "state Done", 9, 2],
    [CLASSIC, "push(Ca¦rd::", "%map Card", 11, 2],
    [CLASSIC, "Card::Wa¦it", "state Wait", 13, 2],
    [CLASSIC, "pop(pa¦id)", "event paid", 7, 2],
  ])
    for (const save of [String, awkward]) {
      const file = server.open(save(at(text, marked)));
      const [{ contents, range }, definition] = [
        await file.ask("hover"),
        await file.ask("definition"),
      ];
      const references = await file.ask("references", { context: { includeDeclaration: true } });
      t.true(
        contents.value.startsWith(`\`\`\`whip\n${save === String ? head : head.split("\n")[0]}`),
        contents.value,
      );
      t.is(definition.range.start.line, definedOn, marked);
      t.deepEqual(
        references.map((each) => file.textIn(each.range)),
        Array(uses).fill(file.textIn(range)),
        marked,
      );
    }
});

test("a local, a func and a named argument are each tied to their declaration", async (t) => {
  const server = await languageServer(t);
  const source = `${CHART}func sized(of: Size): List<Line> = lines.filter(line => line.size == of).map(line => line.with(size: of))
go nil { let all = sized(of: Size.small); if (let line = all.first) { last = Line(sku: line.sku, size: line.size) } }`;
  for (const [marked, head, uses] of [
    ["=> li¦ne.size ==", "line: Line", 2],
    ["= a¦ll.first", "all: List<Line>", 2],
    ["sku: li¦ne.sku", "line: Line", 3],
    ["= siz¦ed(", "func sized(of: Size): List<Line>", 2],
    ["sized(o¦f: Size.small", "parameter of: Size", 4],
    ["with(si¦ze:", "field size: Size", 5],
  ]) {
    const file = server.open(at(source, marked));
    t.is((await file.ask("hover")).contents.value.split("\n")[1], head);
    t.is(
      (await file.ask("references", { context: { includeDeclaration: true } })).length,
      uses,
      marked,
    );
  }
});

test("hover explains a built-in, and not a field of the same name", async (t) => {
  const server = await languageServer(t);
  const hoverOf = async (text) => (await server.open(text).ask("hover")).contents.value;
  t.is(
    await hoverOf(CHART.replace("isOpen()]", "lines.co¦unt > 0]")),
    "```whip\nList<T>.count: Int\n```\n\nHow many items the list has.",
  );
  t.regex(
    await hoverOf(
      CHART.replace("sku: String", "count: Int").replace("isOpen()]", "line.co¦unt > 0]"),
    ),
    /field count: Int/,
  );
});

test("a line that breaks off anywhere hides no declaration of another line", (t) => {
  const source = read(ROOT, "examples/login/Login.sm");
  const statesIn = (text) =>
    new Document("a.sm", text).symbols.declarations
      .filter(({ kind }) => /^(state|variable|task|test)$/.test(kind))
      .map(({ name }) => name);
  const [all, lines] = [statesIn(source), source.split("\n")];
  for (const [index, line] of lines.entries())
    for (const { index: cut } of [...line.matchAll(/(?<=\S) /g)].filter(
      (_, at) => (at + index) % 4 === 0,
    )) {
      const found = statesIn(lines.with(index, line.slice(0, cut)).join("\n"));
      t.deepEqual(
        all.filter((name) => !found.includes(name) && !line.includes(name)),
        [],
        line.slice(0, cut),
      );
    }
});

test("the outline has the nesting", async (t) => {
  const server = await languageServer(t);
  const namesIn = (symbols) =>
    symbols
      .map(({ name, children }) => name + (children.length > 0 ? `(${namesIn(children)})` : ""))
      .join(" ");
  const outlineOf = async (text) => namesIn(await server.open(awkward(text)).ask("documentSymbol"));
  t.is(
    await outlineOf(`${CHART}test "t" {}\ntest "t" {}`),
    'Size(small large) Line(sku size) tries lines last isOpen show load Idle Busy(Inner) "t" "t"',
  );
  t.is(await outlineOf(CLASSIC), "Screen(cart paid) Main(Cart Done) Card(Wait Done)");
});

test("rename changes that name alone, and refuses one that is taken", async (t) => {
  const server = await languageServer(t);
  const renamed = async (text, newName) => {
    const file = server.open(awkward(text));
    return file.textAfter((await file.ask("rename", { newName })).changes[file.uri]);
  };
  t.is(
    await renamed(at(CHART, "last = ¦line"), "got"),
    awkward(CHART.replace("(line: Line) Idle { last = line", "(got: Line) Idle { last = got")),
  );
  t.is(
    await renamed(at(HALF_TYPED, "var ¦tries"), "n"),
    awkward(HALF_TYPED.replaceAll("tries", "n")),
  );
  t.is(
    await renamed(at(CLASSIC, "paid ¦Done"), "End"),
    awkward(CLASSIC.replace("Done", "End").replace("Done", "End")),
  );
  const imports = (name) =>
    `%chart Shop\n%import swift Order\n%import ts ${name} "./Order"\n%import python ${name} "shop"\n%import kotlin com.Order.${name}\n%import java com.shop.*\ntype ${name}\nstate A { go(o: ${name}) nil {} }\n`;
  for (const marked of ["type ¦Order", "ts ¦Order"])
    t.is(await renamed(at(imports("Order"), marked), "Sale"), awkward(imports("Sale")));
  for (const [text, marked, name] of [
    [CHART, "state ¦Idle", "Busy"],
    [CHART, "state ¦Idle", "final"],
    [CHART, "state ¦Idle", "two words"],
    [CHART, "var ¦tries", "line"],
    [CHART, "¦add(", "Default"],
    [CHART, "tries: ¦Int", "Long"],
    [CLASSIC, "pop(¦paid)", "ok"],
    [CLASSIC, "paid ¦Done", "Default"],
  ])
    await t.throwsAsync(renamed(at(text, marked), name), { code: -32602 }, `${marked} ${name}`);
});

test("a source in which every name is renamed has no error, and no old name", async (t) => {
  const sources = [
    ...["login/Login.sm", "checkout/Checkout.sm", "classic/login.sm"].map((path) =>
      read(ROOT, "examples", path),
    ),
    ...Array.from({ length: 40 }, (_, seed) => [
      randomChart(seed).source,
      openChart(seed),
      randomMachine(seed).source,
    ]).flat(),
  ];
  for (const source of sources) {
    const document = new Document("flow.sm", source);
    const { symbols } = document;
    // Each declaration gets a name of its own, so a use that is taken for another's would be an error.
    const changes = symbols.mentions.flatMap((mention) => {
      const found = symbols.resolve(mention);
      const isFixed =
        !found ||
        /^(test|property)$/.test(found.kind) ||
        /^(Default|[eE]mptyStateStack)$/.test(found.name);
      return isFixed ? [] : { ...mention, text: `z${symbols.declarations.indexOf(found)}` };
    });
    const renamed = document.textAfter(changes);
    const [before, after] = [
      await readSource("flow.sm", source),
      await readSource("flow.sm", renamed),
    ];
    t.deepEqual(
      after.diagnostics.map(({ code }) => code),
      before.diagnostics.map(({ code }) => code),
      renamed,
    );
    const { states, events, variables = [] } = after.machine;
    for (const { name } of [...states.values(), ...events.values(), ...variables])
      t.regex(name, /^(z\d+|Default)$/);
  }
});
