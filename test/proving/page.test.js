// The panel of tests and proofs, in a real browser.
import { openPage } from "../support/browser.js";
import { git } from "../support/run.js";
import { ROOT, edit, read, write } from "../support/scratch.js";
import { commitAll, folders } from "../support/shop.js";
import { testWith } from "../support/test-with.js";
import { watch } from "../support/watcher.js";
import { ENDLESS_SEARCH } from "./support.js";

const FILE = "machines/login.sm";

async function opened(t, name, source, others = {}) {
  const { flows, ios } = folders(t, { [`flows/${FILE}`]: source, ...others });
  await git(flows, "init", "-q");
  await commitAll(flows);
  const watcher = await watch(t, flows, "--serve", "0");
  const [address] = await watcher.says(/http:\/\/127\.0\.0\.1:\d+\//);
  const page = await openPage(t);
  await page.goto(address);
  await page.getByRole("link", { name }).click();
  const shows = (id, hasText) => page.locator(id, { hasText }).waitFor();
  return { flows, ios, watcher, page, shows };
}

testWith("chromium")(
  "each save shows its tests, proofs and change, and a failing run replays",
  async (t) => {
    const { flows, page, shows } = await opened(t, "Login", read(ROOT, "examples/login/Login.sm"));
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
  const { flows, ios, watcher, page, shows } = await opened(t, "Wide", slow);
  await shows("#Tests", "no tests");
  await shows("#Proofs", "running");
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
    const { page, shows } = await opened(t, "Chat", read(ROOT, "examples/chat/Chat.sm"));
    const button = (name) => page.getByRole("button", { name, exact: true });
    await shows("#Tests", "4 passed");
    t.is(await button("listen.item").count(), 0);
    await button("listen.opened").click();
    await page.getByLabel("item").fill('Message(7, "server", "Welcome")');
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
    const { flows, page, shows } = await opened(t, "Login", source, {
      "flows/machines/limits.sm": "%types Limits\nconst most = 3\n",
    });
    await shows("#Proofs", "1 proved");
    edit(flows, "machines/limits.sm", "3", "4");
    await shows("#Proofs", "1 broken");
    await shows("#Changes", "other behaviour");
    await page.getByRole("link", { name: "Limits" }).click();
    await shows("body", "has no states to draw");
    t.false(await page.locator("#proofs").isVisible());
  },
);

testWith("chromium")("the simulator plays inside a child, and ends it at once", async (t) => {
  const source = (name) => read(ROOT, "examples/onboarding", name);
  const { page, shows } = await opened(t, "Onboarding", source("Onboarding.sm"), {
    "flows/machines/Account.sm": source("Account.sm"),
    "flows/machines/Confirm.sm": source("Confirm.sm"),
  });
  const button = (name) => page.getByRole("button", { name, exact: true });
  await shows("#Proofs", "4 proved");
  t.is(await button("confirm.back").count(), 0);
  await page.getByLabel("text").fill("a@example.com");
  await button("submit").click();
  await button("confirm.sendCode.done").click();
  await shows("strong", "confirm.Waiting");
  await shows(".variable", "confirm.triesLeft = 3");
  await page.getByLabel("result").fill('"proof"');
  await button("confirm.done").click();
  await shows(".node.current", "AskingPhone");

  await page.getByRole("link", { name: "Confirm" }).click();
  await page.getByLabel("contact").fill('Contact(Channel.sms, "555")');
  await button("Reset").click();
  await shows(".variable", 'contact = Contact(Channel.sms, "555")');
});
