import { join } from "node:path";
import { loadSource, render } from "../../dist/index.js";
import { openPage } from "../support/browser.js";
import { ROOT, read } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";
import { TOOLS } from "../support/tools.js";
import { randomChart } from "./conformance/charts.js";

const EXAMPLES = ["login/Login.sm", "checkout/Checkout.sm"].map((path) =>
  read(ROOT, "examples", path),
);
const HOSTILE = String.raw`%chart Odd action say(text: String) state A { Entry { say("<b>&amp;</b> \"]; x -> y") } go B { say("%% direction TB") } state B {} }`;
const print = async (text, format) =>
  (await render(await loadSource("a.sm", text), format)).files[0].content;

/** The texts on the page that cover one of another label. */
function coveredLabels(page, selector) {
  return page.$$eval(selector, (elements) => {
    const labels = elements
      .filter((each) => each.textContent.trim() !== "")
      .map((each) => ({ each, box: each.getBoundingClientRect() }));
    const overlap = (a, b, start, end) => Math.min(a[end], b[end]) - Math.max(a[start], b[start]);
    return labels.flatMap((a, index) =>
      labels
        .slice(0, index)
        .filter(
          (b) =>
            overlap(a.box, b.box, "left", "right") > 4 &&
            overlap(a.box, b.box, "top", "bottom") > 2,
        )
        .map((b) => `${a.each.textContent} / ${b.each.textContent}`),
    );
  });
}

testWith("chromium")(
  "in an SVG no label covers another or outgrows its box, and text stays text",
  async (t) => {
    const page = await openPage(t);
    for (const source of [
      ...EXAMPLES,
      ...[0, 1, 2, 3, 4, 5, 6, 7].map((seed) => randomChart(seed).source),
      HOSTILE,
    ]) {
      await page.setContent(await print(source, "svg"));
      t.deepEqual(await coveredLabels(page, "text"), [], source.slice(0, 80));
      const outgrown = await page.$$eval(".node:has(> rect.frame) text, .label text", (texts) =>
        texts.flatMap((text) => {
          const [own, box] = [text, text.parentElement.querySelector("rect")].map((each) =>
            each.getBoundingClientRect(),
          );
          return own.right > box.right ? text.textContent : [];
        }),
      );
      t.deepEqual(outgrown, []);
    }
    t.regex(await page.locator("svg").textContent(), /say\("<b>&amp;<\/b> \\"\]; x -> y"\)/);
  },
);

testWith("chromium")("Mermaid draws the nesting, and no label over another", async (t) => {
  const page = await openPage(t);
  await page.addScriptTag({ path: join(TOOLS, "mermaid/dist/mermaid.min.js") });
  const random = [0, 1, 2, 3].map((seed) => randomChart(seed).source);
  for (const [index, source] of [...EXAMPLES, HOSTILE, ...random].entries()) {
    const draw = async (text) =>
      (globalThis.document.body.innerHTML = (await globalThis.mermaid.render("drawn", text)).svg);
    await page.evaluate(draw, await print(source, "mermaid"));
    if (index < 3) t.is(await page.locator(".statediagram-cluster").count(), [4, 1, 1][index]);
    t.deepEqual(await coveredLabels(page, ".nodeLabel, span.edgeLabel"), [], source.slice(0, 80));
  }
});
