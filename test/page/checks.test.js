// The panel of tests and proofs, in a real browser.
import { ENDLESS_SEARCH } from "../proving/support.js";
import { FILE, ONBOARDING, example, openedWith } from "../support/page.js";
import { git } from "../support/run.js";
import { edit, read, write } from "../support/scratch.js";
import { commitAll } from "../support/shop.js";
import { testWith } from "../support/test-with.js";

const LOGIN = example("login/Login.sm");

testWith("chromium")(
  "each save shows its tests, proofs and change, and a failing run replays",
  async (t) => {
    const { flows, page, shows } = await openedWith(t, LOGIN);
    await shows("#Tests", "4 passed");
    await shows("#Proofs", "4 proved");
    edit(flows, FILE, "attempts >= mostAttempts] Paused", "mostAttempts <= attempts] Paused");
    await shows("#Changes", "same behaviour");

    edit(flows, FILE, "mostAttempts <= attempts", "mostAttempts < attempts");
    edit(flows, FILE, "three refusals", "<img src=x onerror=alert(1)>");
    await shows("#proofs article", "<img src=x");
    await shows("#Proofs", "1 broken");
    await shows("#Changes", "other behaviour");
    t.is(await page.locator("img").count(), 0);
    const replay = (hasText) =>
      page.locator("#proofs article", { hasText }).getByRole("button").click();
    await replay("failed test");
    await shows(".node.current", "Waiting");
    await replay("broken always");
    await shows(".node.current", "Form");
    t.regex(await page.getByLabel("Simulator").innerText(), /attempts = 3/);
  },
);

testWith("chromium")("a save is written during a search, and ends that search", async (t) => {
  // Each situation of this chart asks ten questions, so its search takes all the work that it is allowed.
  const slow = `${ENDLESS_SEARCH}query q(): Bool\nask nil { ${"if (q()) {} ".repeat(10)}}`;
  const { flows, ios, watcher, page, shows } = await openedWith(t, slow);
  await shows("#Tests", "no tests");
  await shows("#Proofs", /running… [\d,]+ situations so far/);
  const search = page.workers().find((worker) => worker.url().endsWith("proof-worker.js"));
  const ended = search.waitForEvent("close");
  write(flows, { [FILE]: '%chart Wide\nfinal Narrow {}\nalways "p" [in(Narrow)]' });
  await watcher.inStep();
  t.regex(read(ios, "Flows/Wide.swift"), /narrow/);
  await ended;
  await shows("#Proofs", "1 proved");
});

testWith("chromium")(
  "the simulator plays a stream and a reason, and shows the funcs",
  async (t) => {
    const { page, shows } = await openedWith(t, example("chat/Chat.sm"));
    const button = (name) => page.getByRole("button", { name, exact: true });
    await shows("#Tests", "4 passed");
    t.is(await button("listen.item").count(), 0);
    await button("listen.opened").click();
    await page.getByLabel("item", { exact: true }).fill('Message(7, "server", "Welcome")');
    await button("listen.item").click();
    await shows(".variable", "latestId() = 7");
    await page.getByLabel("reason").selectOption("Trouble.banned");
    await button("listen.failed").click();
    await shows(".node.current", "Banned");
  },
);

testWith("chromium")(
  "a save of a used file reaches the proofs and the change of its user",
  async (t) => {
    const source =
      '%chart Login\n%use "limits.sm"\nvar n: Int = 0\nstate A { up [n < most] nil { n += 1 } }\nalways "few" [n <= 3]\n';
    const { flows, page, shows } = await openedWith(t, source, {
      "flows/machines/limits.sm": "%types Limits\nconst most = 3\n",
    });
    await shows("#Proofs", "1 proved");
    edit(flows, "machines/limits.sm", "3", "4");
    await shows("#Proofs", "1 broken");
    await shows("#Changes", "other behaviour");
    await page.getByRole("link", { name: "Limits" }).click();
    await shows("body", "has no states to draw");
    t.is(await page.locator("#proofs").innerText(), "Only a chart has tests and proofs.");
  },
);

testWith("chromium")("the simulator plays inside a child, and ends it at once", async (t) => {
  const { page, shows, button, field } = await openedWith(t, ONBOARDING.source, ONBOARDING.others);
  await shows("#Proofs", "5 proved");
  t.is(await button("confirm.back").count(), 0);
  await field("text").fill("a@example.com");
  await button("submit").click();
  await button("confirm.sendCode.done").click();
  await shows("strong", "confirm.Waiting");
  await shows(".variable", "confirm.triesLeft = 3");
  await field("result").fill('"proof"');
  await button("confirm.done").click();
  await shows(".node.current", "AskingPhone");

  await page.getByRole("link", { name: "Confirm" }).click();
  await field("contact").fill('Contact(Channel.sms, "555")');
  await button("New run").click();
  await shows(".variable", 'contact = Contact(Channel.sms, "555")');
});

testWith("chromium")("the change and its marks follow a commit and a reset", async (t) => {
  const { flows, page, shows, textsOf } = await openedWith(t, LOGIN);
  await page.getByLabel("Changed").check();
  edit(flows, FILE, "after(45s)", "after(50s)");
  edit(flows, FILE, /after\(20s\) Form .*/, "");
  const showsChange = async () => {
    await shows("#Changes", "other behaviour");
    await shows(".node.changed", "Asking");
    t.deepEqual(await textsOf(".label.changed text, .node.changed > .name"), [
      "Asking",
      "after(50s)",
    ]);
  };
  await showsChange();
  await commitAll(flows);
  await page.locator("#Changes").waitFor({ state: "detached" });
  t.is(await page.locator("#diagram .changed").count(), 0);
  await git(flows, "reset", "-q", "--soft", "HEAD~");
  await showsChange();
});

testWith("chromium")(
  "the list of machines counts the failures of charts that are not shown",
  async (t) => {
    const bad =
      '%chart Other\nstate A { go B {} }\nfinal B {}\nalways "p" [in(A)]\ntest "t" { expect in(B) }\n';
    const { flows, page, shows, textsOf } = await openedWith(t, LOGIN, {
      "flows/machines/other.sm": bad,
    });
    await shows("#machines a", /2 failed\s*Other/);
    edit(flows, "machines/other.sm", "expect", "go; expect");
    edit(flows, "machines/other.sm", "[in(A)]", "[true]");
    await page.locator("#machines b").waitFor({ state: "detached" });
    t.deepEqual(await textsOf("#title"), ["Login"]);
  },
);
