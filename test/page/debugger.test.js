// The timeline, in a real browser.
import { join } from "node:path";
import { FILE, example, openedWith } from "../support/page.js";
import { ended, whip } from "../support/run.js";
import { ROOT, edit, scratch } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";

const inBrowser = testWith("chromium");
const LOGIN = example("login/Login.sm");
/** Its property is false for one second, in the middle of the test's wait. */
const BLINK = `%chart Blink
var ticks: Int = 0
query limit(): Int
action beep(times: Int)
state Idle { go(pace: Int) [limit() > pace] Fast {} }
state Fast { after(1s) Odd { ticks += 1; beep(ticks) } }
state Odd { after(1s) Calm { ticks += 1 }  stop Idle {} }
state Calm {}
always "never odd" [ticks % 2 == 0]
test "a minute" { given limit = 7; go(1); wait 1min }
`;

inBrowser("the simulator ends tasks either way, advances time, and outlives a save", async (t) => {
  const { flows, page, press, lit, field, shows, textsOf } = await openedWith(t, LOGIN);
  await field("looksLikeEmail").check();
  await field("address").fill('a"@b');
  await press("signIn");
  await press("checkPassword.failed");
  await lit("Form");
  t.deepEqual(await textsOf(".variable.change"), ["notice = Notice.offline"]);
  t.deepEqual(await textsOf(".label.taken text"), ["checkPassword.failed"]);
  await press("Back");
  await page.getByLabel("result").selectOption("Answer.needsCode");
  await press("checkPassword.done");
  await press("wait 45s for JustSent");
  await Promise.all([lit("Waiting"), lit("CanResend"), shows(".label.open", "resend")]);
  t.deepEqual(await textsOf("#runs option"), ["Run 1", "Run 2, from step 1 of Run 1"]);

  edit(flows, FILE, "after(45s)", "after(60s)");
  await lit("JustSent");
  await field("dead for").fill("2h");
  await press("restart");
  t.regex(await page.locator("#state").innerText(), /^Waiting, CanResend/);
  await page.locator("#runs").selectOption("Run 1");
  await lit("Asking");
  t.is((await textsOf("#trace b")).at(-1), "checkPassword.failed");
});

inBrowser(
  "Replay stops on a fault inside a wait, and a person carries on from there",
  async (t) => {
    const { page, press, lit, field, replay, textsOf } = await openedWith(t, BLINK);
    await replay("failed test");
    await lit("Odd");
    t.deepEqual(await textsOf("#trace b"), [
      "start",
      "go(1)",
      "after(1s) in Fast",
      "after(1s) in Odd",
      "wait 58s",
    ]);
    t.deepEqual(await textsOf(".fault"), [
      'always "never odd" does not hold: ticks % 2 == 0 is false.',
    ]);
    t.deepEqual(await textsOf("#trace li li"), ["after(1s) → Odd", "beep(1)", "ticks = 0 1"]);
    t.is(await field("limit").inputValue(), "7");
    await press("Next");
    await lit("Calm");
    t.deepEqual(await textsOf(".fault"), []);
    await page.locator("#trace > li", { hasText: "in Fast" }).click();
    await press("stop");
    await press("go");
    await lit("Fast");

    await press("Copy as a test");
    const copied = await page.locator("#test-text").inputValue();
    t.regex(copied, /given limit = 7\s+go\(1\)\s+wait 1s\s+stop\s+go\(0\)\s+expect in\(Fast\)/);
    const folder = scratch(t, { "a.sm": BLINK.replace(/^always[^]*/m, () => copied) });
    ended(t, await whip(folder, "test", "a.sm"), 0, /1 passed/);
  },
);

inBrowser("a passed test and a difference between versions can be stepped through", async (t) => {
  const { flows, page, press, lit, replay, textsOf } = await openedWith(t, LOGIN);
  await page.getByText("Those that passed").click();
  await replay("a mailed code sign in");
  await lit("Form");
  await press("Next");
  await lit("Asking");
  edit(flows, FILE, "back Form {}", "");
  edit(flows, FILE, /^test [^]*/m, "");
  edit(flows, FILE, "signOut Form", "back Form");
  await replay("at the end of a run");
  t.regex((await textsOf(".fault"))[0], /^In this step it now leaves it unhandled/);
});

inBrowser(
  "a value that is not of its type is refused by its name, and nothing moves",
  async (t) => {
    const { page, press, field, textsOf, lit } = await openedWith(t, BLINK);
    for (const [name, text, action, message, mended] of [
      ["limit", "1o", "go", "limit needs an Int, such as 0.", "5"],
      ["pace", "", "go", "pace needs an Int, such as 0.", "1"],
      [
        "time",
        "soon",
        "wait",
        "time needs a length of time, such as 500ms, 30s, 5min or 2h.",
        "1s",
      ],
    ]) {
      await field(name).fill(text);
      await press(action);
      t.deepEqual(await textsOf("#refusal, #trace b"), ["start", message]);
      t.true(await field(name).evaluate((control) => control.matches(":focus[aria-invalid]")));
      await field(name).fill(mended);
    }
    await press("go");
    await lit("Fast");
    t.is(await page.locator("#refusal").innerText(), "");
  },
);

inBrowser("a run outlives a renamed event, a new run and a reload", async (t) => {
  const { flows, page, press, field, lit, shows, textsOf } = await openedWith(t, BLINK);
  await field("limit").fill("5");
  await press("go");
  await press("wait");
  await lit("Calm");
  edit(flows, FILE, /\bgo\b/g, "begin");
  await shows("#state", "does not fit");
  await lit("Idle");
  t.deepEqual(await textsOf(".waiting"), ["go(0)", "wait 1min"]);
  edit(flows, FILE, /\bbegin\b/g, "go");
  await lit("Calm");
  await press("New run");
  await lit("Idle");
  await page.reload();
  await page.locator("#runs").selectOption("Run 1");
  await lit("Calm");
});

inBrowser(
  "a production trace plays from a file, a paste or a drop, and goes on by hand",
  async (t) => {
    const { flows, page, press, shows, textsOf } = await openedWith(t, example("chat/Chat.sm"));
    const log = example("chat/crash.log");
    await press("Open a trace");
    await page.getByLabel("Log", { exact: true }).fill(log.replace("#", "x#"));
    await press("Play");
    await shows("#trace-refusal", /\w/);
    await page.getByLabel("Log file").setInputFiles(join(ROOT, "examples/chat/crash.log"));
    await shows("#runs", "trace in crash.log");
    const { steps } = JSON.parse(
      (await whip(flows, "replay", FILE, join(ROOT, "examples/chat/crash.log"), "--reporter=json"))
        .out,
    );
    t.deepEqual(
      await textsOf("#trace b"),
      steps.map(({ trace }) => trace[0].text),
    );
    t.deepEqual(await textsOf("#state strong"), [steps.at(-1).states.join(", ")]);

    for (const kind of ["paste", "drop"]) {
      await page.locator("#runs").selectOption("Run 1");
      await page.evaluate(
        ([type, text]) => {
          const { DataTransfer, File, ClipboardEvent, DragEvent, document } = globalThis;
          const data = new DataTransfer();
          if (type === "paste") data.setData("text", text);
          else data.items.add(new File([text], "dropped.log"));
          document.dispatchEvent(
            type === "paste"
              ? new ClipboardEvent(type, { clipboardData: data })
              : new DragEvent(type, { dataTransfer: data }),
          );
        },
        [kind, log],
      );
      await shows("#runs :checked", kind);
    }
    await page.locator("#position").fill("2");
    await press("write");
    await shows("#runs :checked", "Run 2, from step 2 of trace in dropped.log");
    t.deepEqual(await textsOf("#state strong"), [steps[2].states.join(", ")]);
  },
);

inBrowser("it works by keyboard alone, and a second Enter sends nothing else", async (t) => {
  const source = "%chart Door\nstate Shut { open Open {} }\nstate Open { shut Shut {} }\n";
  const { page, lit, textsOf } = await openedWith(t, source);
  const tabTo = async (id, key = "Tab") => {
    for (let presses = 0; (await page.evaluate("document.activeElement.id")) !== id; presses++) {
      t.true(presses < 30, `${id} cannot be reached`);
      if (presses === 30) return;
      await page.keyboard.press(key);
    }
  };
  await lit("Shut");
  await tabTo("event:open");
  for (const key of ["Enter", "Enter"]) await page.keyboard.press(key);
  t.deepEqual(await textsOf("#trace b"), ["start", "open"]);
  await tabTo("position", "Shift+Tab");
  await page.keyboard.press("Home");
  await lit("Shut");
  await page.keyboard.press("ArrowRight");
  await lit("Open");
  await tabTo("copy-test");
  await page.keyboard.press("Enter");
  t.regex(await page.locator("#test-text:focus").inputValue(), /open\s+expect in\(Open\)/);
});

inBrowser("at 420 px, Replay shows its fault and its state in the window", async (t) => {
  const viewport = { width: 420, height: 800 };
  const { page, press, replay, lit } = await openedWith(t, BLINK, {}, { viewport });
  await press("Checks");
  await replay("broken always");
  await lit("Odd");
  for (const selector of [".fault", ".node.current", "#step-back", "#zoom-fit"]) {
    const { x, y, width, height } = await page.locator(selector).boundingBox();
    t.true(
      x >= 0 && y >= 0 && x + width <= viewport.width && y + height <= viewport.height,
      selector,
    );
  }
  t.is(await page.evaluate("document.documentElement.scrollWidth"), viewport.width);
});

inBrowser("with 30 variables, the events are still in the window", async (t) => {
  const variables = Array.from({ length: 30 }, (_, index) => `var v${index}: Int = 0`).join("\n");
  const { button } = await openedWith(
    t,
    `%chart Many\n${variables}\nstate A { go nil { v0 += 1 } }`,
  );
  t.true((await button("go").boundingBox()).y < 600);
});
