// A chart's picture as the page styles it, in a real browser.
import { separateRegions } from "../proving/wide-charts.js";
import { FILE, ONBOARDING, example, openedWith } from "../support/page.js";
import { edit } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";

const inBrowser = testWith("chromium");
const LOGIN = example("login/Login.sm");
const nodeIn = (page, name) =>
  page.locator(".node", { has: page.locator(`> .name:text-is("${name}")`) });

async function isInView(page, locator) {
  const [own, view] = [await locator.boundingBox(), await page.locator("#canvas").boundingBox()];
  return [
    ["x", "width"],
    ["y", "height"],
  ].every(
    ([start, length]) =>
      own[start] >= view[start] - 1 && own[start] + own[length] <= view[start] + view[length] + 1,
  );
}

/** As WCAG defines it, between two colours as the browser gives them. */
function contrastOf(...colours) {
  const [light, dark] = colours
    .map((colour) =>
      colour
        .match(/\d+/g)
        .slice(0, 3)
        .map((part) => ((part / 255 + 0.055) / 1.055) ** 2.4),
    )
    .map(([red, green, blue]) => 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)
    .sort((a, b) => b - a);
  return light / dark;
}

inBrowser("the login opens whole and readable", async (t) => {
  const { page, lit } = await openedWith(t, LOGIN);
  await lit("Form");
  t.true(await isInView(page, page.locator("#diagram svg")));
  t.true(
    (await page
      .locator(".label text")
      .first()
      .evaluate((text) => 12 * text.getScreenCTM().a)) >= 10,
  );
  const [code, mail] = [
    await nodeIn(page, "Code").boundingBox(),
    await nodeIn(page, "Mail").boundingBox(),
  ];
  t.true(code.y === mail.y && code.x + code.width < mail.x);
  t.is(await page.locator("#diagram text", { hasText: "looksLikeEmail" }).count(), 0);
  await page.getByLabel("Full labels").check();
  await page.locator("#diagram text", { hasText: "looksLikeEmail" }).waitFor();
});

inBrowser(
  "in light and in dark, each kind of mark stands out from what is behind it",
  async (t) => {
    const source = `%chart Marks
    state Idle { go [true] Both {} }
    parallel Both { state Left { state A { end Done {} } }  state Right { state B {} } }
    final Done {}`;
    const { page, press, lit } = await openedWith(t, source);
    await lit("Idle");
    await press("go");
    const styleOf = (selector, name) =>
      page
        .locator(`#diagram ${selector}`)
        .first()
        .evaluate((each, key) => globalThis.getComputedStyle(each)[key], name);
    const papers = [];
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      papers.push(await styleOf(".paper", "fill"));
      t.is(await styleOf(".ring", "fill"), "none");
      for (const [selector, name, behind, least] of [
        [".final .ring", "stroke", ".final .frame", 3],
        [".region > .frame", "stroke", ".paper", 3],
        [".edge:not(.taken) .line", "stroke", ".paper", 3],
        [".current > .frame", "stroke", ".paper", 3],
        [".current > .name", "fill", ".current > .frame", 4.5],
        [".parent > .name", "fill", ".parent > .bar", 4.5],
        [".parent > .detail", "fill", ".parent > .bar", 4.5],
        [".label.open text", "fill", ".paper", 4.5],
        [".label.taken text", "fill", ".label.taken .glow", 4.5],
        [".label.taken .detail", "fill", ".label.taken .glow", 4.5],
      ])
        t.true(
          contrastOf(await styleOf(selector, name), await styleOf(behind, "fill")) >= least,
          `${selector} in ${colorScheme}`,
        );
      t.not(await styleOf(".current > .frame", "fill"), await styleOf(".final > .frame", "fill"));
    }
    t.not(papers[0], papers[1]);
    await press("Legend");
    t.regex(await page.locator("#legend").innerText(), /Ends here[^]*A region/);
  },
);

inBrowser("a parent folds and is lit for its states, and a part shows its source", async (t) => {
  const { flows, page, lit, shows, textsOf } = await openedWith(t, LOGIN);
  await page.locator(".label", { hasText: "after(5min)" }).click();
  t.regex((await textsOf("#source mark")).join(), /^\d+\s+after\(5min\) Form/);
  edit(flows, FILE, "after(5min)", "after(6min)");
  await shows("#source mark", "after(6min)");
  await nodeIn(page, "SignedOut").locator(".handle").click();
  await lit("SignedOut");
  t.deepEqual(await textsOf(".node > .name"), ["SignedOut", "Paused", "SignedIn"]);

  await page.locator("#canvas").press("Escape");
  await page.keyboard.press("n");
  t.regex((await textsOf("#source mark")).join(), /state SignedOut \{/);
  await page.keyboard.press("Enter");
  await lit("Form");
});

inBrowser("a child opens in place, and is lit only in the state that runs it", async (t) => {
  const { page, press, field, lit, shows, textsOf } = await openedWith(
    t,
    ONBOARDING.source,
    ONBOARDING.others,
  );
  for (const owner of ["ConfirmingPhone", "ConfirmingEmail"]) {
    await page.getByRole("button", { name: "Fit" }).click();
    await nodeIn(page, owner).locator(".handle").click();
    await shows(".parent > .name", owner);
  }
  await field("text").fill("a@example.com");
  await press("submit");
  await lit("Sending");
  t.is(await nodeIn(page, "Sending").count(), 2);
  t.deepEqual(await textsOf(".node.current > .name"), ["Sending"]);
  t.true(await isInView(page, page.locator(".node.current")));
  await page.locator(".node.current").click();
  t.regex((await textsOf("#source-place"))[0], /Confirm\.sm:\d+$/);
});

inBrowser(
  "a large chart opens folded, and the view follows a long one and keeps still on a save",
  async (t) => {
    const { flows, page, press, lit, shows } = await openedWith(t, separateRegions(20));
    await lit("R19");
    t.true((await page.locator(".node").count()) <= 30);

    const states = Array.from(
      { length: 40 },
      (_, at) => `state S${at} { next S${(at + 1) % 40} {} }`,
    );
    edit(flows, FILE, /[^]*/, `%chart Chain\n${states.join("\n")}`);
    await lit("S0");
    for (let step = 0; step < 25; step++) await press("next");
    const current = page.locator(".node.current");
    t.true(await isInView(page, current));
    const before = await current.boundingBox();
    edit(flows, FILE, "state S3 {", "state Extra { next S3 {} }\nstate S3 { aside Extra {}");
    await shows(".name", "Extra");
    const after = await current.boundingBox();
    t.true(Math.hypot(after.x - before.x, after.y - before.y) < 1);
  },
);

inBrowser(
  "the transitions that no test takes are marked, and a source's text stays text",
  async (t) => {
    const source = `%chart Door
    action say(text: String)
    state Shut { open Open { say("<img src=x>") } }
    state Open { shut Shut {} }
    test "it opens" { open }`;
    const { page, shows, textsOf } = await openedWith(t, source);
    await page.getByLabel("Untested").check();
    await shows(".label.untested");
    t.deepEqual(await textsOf(".label.untested text"), ["shut"]);
    await page.locator(".label", { hasText: "<img src=x>" }).click();
    await shows("#source mark", "<img src=x>");
    t.is(await page.locator("img").count(), 0);
  },
);
