import test from "ava";
import { loadSource, render } from "../../dist/index.js";
import { randomMachine } from "./conformance/machines.js";
import { openPage } from "../support/browser.js";
import { sm } from "../support/machines.js";
import { must, mustWhip } from "../support/run.js";
import { ROOT, filesIn, read, scratch } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";
import { TOOLS, importTool } from "../support/tools.js";

const HOSTILE = [
  '\\"]; x -> y',
  "<b>&amp;</b>",
  "\\\\N \\\\",
  "| {a} [[b]]",
  "direction TB",
  "%% ; #35; :::",
  "*a* _b_ `c`",
  "%getenv(X)",
  "((a)) ftp://b",
];
const hostile = sm(
  HOSTILE.map(
    (text, n) =>
      `${n === 0 ? "A" : `S${n}`} Entry { f("${text}") } { e S${n + 1} { f("${text}") } }`,
  ).join("\n") + `\nS${HOSTILE.length} {}`,
);
const features = read(ROOT, "test/fixtures/machines/revision.sm");
const print = async (text, format, path = "flow.sm") =>
  (await render(await loadSource(path, text), format)).files[0].content;
const occurrences = (all, text) => all.split(`f("${text}")`).length - 1;

testWith("dot")(
  "Graphviz draws clusters, the start, blocks and labels, and a label stays a label",
  async (t) => {
    const laidOut = async (source) =>
      JSON.parse(
        await must(scratch(t, { "a.dot": await print(source, "dot") }), "dot", ["-Tjson", "a.dot"]),
      );
    const texts = (items) =>
      items
        .flatMap((item) => item._ldraw_ ?? [])
        .flatMap(({ text }) => text?.trim() ?? [])
        .join("\n");
    const graph = await laidOut(features);
    for (const text of ["Main", "Sub", "Default", "Exit / ctxt.seen && done()"])
      t.true(texts(graph.objects).includes(text), text);
    for (const text of [
      "answer(tone: Tone) / keep(tone)",
      "Second/push(Sub::Ask)",
      "pop(answer, Tone.coolBlue)",
      "[!(n <= 2.5) || text == name() && true]",
    ])
      t.true(texts(graph.edges).includes(text), text);
    t.true(graph.objects.some(({ name }) => name === "start"));

    const attacked = await laidOut(hostile);
    t.is(attacked.edges.length, HOSTILE.length + 1);
    for (const text of HOSTILE)
      t.is(occurrences(texts([...attacked.objects, ...attacked.edges]), text), 2, text);
  },
);

test("dot and dotgraph are one graph", async (t) =>
  t.is(await print(features, "dot"), await print(features, "dotgraph")));

testWith("chromium")(
  "Mermaid and the browser draw the diagrams, and text stays text",
  async (t) => {
    const page = await openPage(t);
    await page.addScriptTag({ path: `${TOOLS}/mermaid/dist/mermaid.min.js` });
    const drawn = (text) =>
      page.evaluate(async (source) => {
        globalThis.document.body.innerHTML = source.startsWith("<!--")
          ? source
          : (await globalThis.mermaid.render("drawn", source)).svg;
        return globalThis.document.body.textContent.replaceAll("\u00A0", " ");
      }, text);
    for (const format of ["mermaid", "svg"]) {
      t.regex(await drawn(await print(features, format)), /pop\(answer, Tone\.coolBlue\)/);
      t.regex(
        await drawn(await print(read(ROOT, "test/fixtures/machines/oven.yml"), format, "a.yml")),
        /WARMING_UP/,
      );
      const shown = await drawn(await print(hostile, format));
      for (const text of HOSTILE) t.is(occurrences(shown, text), 2, `${format}: ${text}`);
    }
  },
);

test("Asciidoctor reads two diagrams and a row for each transition, and a cell stays text", async (t) => {
  const { load } = await importTool("@asciidoctor/core");
  const document = await load(await print(hostile, "asciidoctor"));
  const diagrams = document.findBy({ context: "listing" }).map((block) => block.getSource());
  t.is(diagrams.length, 2);
  for (const diagram of diagrams)
    t.regex(diagram, /^@startuml\n(?:(?!<b>|%getenv|\[\[|^[@!])[^])*\n@enduml$/m);
  const cells = [...(await document.convert()).matchAll(/<td.*?>(?:<p.*?>(.*?)<\/p>)?<\/td>/g)].map(
    ([, html = ""]) => html.replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(Number(code))),
  );
  t.deepEqual(
    cells.filter((_, index) => index % 5 === 4),
    HOSTILE.map((text) => `f("${text}")`),
  );
});

testWith("dot")("random machines lay out, with Graphviz and as svg from the command", async (t) => {
  const sources = Object.fromEntries(
    Array.from({ length: 25 }, (_, seed) => [`${seed}.sm`, randomMachine(seed).source]),
  );
  const folder = scratch(t, sources);
  for (const format of ["dot", "svg"])
    await mustWhip(folder, `--format=${format}`, ...Object.keys(sources));
  // Graphviz 2.43 can crash when one process lays out many graphs.
  for (const path of filesIn(folder).filter((name) => name.endsWith(".dot")))
    await must(folder, "dot", ["-Tplain", "-O", path]);
  t.is(filesIn(folder).length, 100);
});
