import { get } from "node:http";
import { createServer } from "node:net";
import test from "ava";
import { openPage } from "../support/browser.js";
import { flow, ring, sm } from "../support/machines.js";
import { ROOT, contentsOf, edit, read, write } from "../support/scratch.js";
import { folders } from "../support/shop.js";
import { testWith } from "../support/test-with.js";
import { watch } from "../support/watcher.js";

async function served(t, files) {
  const shop = folders(t, {
    "flows/machines/login.sm": read(ROOT, "examples/classic/login.sm"),
    ...files,
  });
  const watcher = await watch(t, shop.flows, "--serve", "0");
  const [address] = await watcher.says(/http:\/\/127\.0\.0\.1:\d+\//);
  return { ...shop, watcher, address };
}

async function opened(t, machine, files) {
  const shop = await served(t, files);
  const page = await openPage(t);
  page.on("request", (request) => t.true(request.url().startsWith(shop.address), request.url()));
  page.on("console", (message) => t.not(message.type(), "error", message.text()));
  await page.goto(shop.address);
  await page.getByRole("link", { name: machine }).click();
  return {
    ...shop,
    page,
    lit: (state) => page.locator(".node.current", { hasText: state }).waitFor(),
    press: (name) => page.getByRole("button", { name, exact: true }).click(),
  };
}

testWith("chromium")(
  "a save redraws, an error shows in place, and the login flow clicks through to its end",
  async (t) => {
    const { top, flows, page, lit, press } = await opened(t, "Login");
    await lit("Welcome");
    t.regex(await page.locator("#checkouts").innerText(), /in step\s+ios/);
    await press("signIn");
    await page.getByLabel("password").fill("open sesame");
    await press("submit");
    t.regex(
      await page.locator("#trace").innerText(),
      /isValid\("open sesame"\) = false[^]*warn\("Wrong password"\)/,
    );
    for (const guard of ["isValid", "needsCode"]) await page.getByLabel(guard).check();
    await press("submit");
    await lit("Code");

    edit(flows, "machines/login.sm", "cancel pop(cancel) {}", "$&\n    resend nil { sendCode() }");
    await page.locator("#diagram").getByText("resend").waitFor();
    await lit("Code");
    edit(flows, "machines/login.sm", "signIn Password", "signIn Pasword");
    await page.locator("#problems").getByText("Did you mean Password?").waitFor();
    t.is(await page.locator("#problems mark").innerText(), "Pasword");
    await lit("Code");
    edit(flows, "machines/login.sm", "Pasword", "Password");
    await page.locator("#problems").waitFor({ state: "hidden" });

    const before = contentsOf(top);
    await page.getByLabel("isRight").check();
    await press("enter");
    await lit("Home");
    await press("Back");
    await lit("Code");
    await press("New run");
    await lit("Welcome");
    t.deepEqual(contentsOf(top), before);
  },
);

testWith("chromium")("a run follows a renamed state, and waits for a renamed event", async (t) => {
  const { flows, page, lit, press } = await opened(t, "Cart");
  await press("go");
  await lit("B");
  write(flows, { "machines/cart.sm": flow("Cart").replaceAll("B", "C") });
  await lit("C");
  write(flows, { "machines/cart.sm": flow("Cart", "pay") });
  await page.getByText("There is no event go.").waitFor();
  await lit("A");
  write(flows, { "machines/cart.sm": flow("Cart") });
  await lit("B");
});

testWith("chromium")("an argument that is not of its type is refused by its name", async (t) => {
  const { page, press } = await opened(t, "Flow", {
    "flows/machines/flow.sm": sm("A { add(amount: Int) nil { show(amount) } }"),
  });
  await page.getByLabel("amount").fill("abc");
  await press("add");
  t.is(await page.locator("#refusal").innerText(), "amount needs an Int, such as 0.");
  await page.getByLabel("amount").fill("12");
  await press("add");
  t.regex(await page.locator("#trace").innerText(), /show\(12\)/);
});

testWith("chromium")(
  "a 50-state flow opens readable, and the page works by keyboard, in light and dark",
  async (t) => {
    const { page, lit } = await opened(t, "Ring", { "flows/machines/ring.sm": ring("Ring", 50) });
    await lit("S0");
    const box = () => page.locator(".node.current text").first().boundingBox();
    const first = await box();
    t.true(first.height >= 12 && first.y > 0 && first.y < 820);
    await page.locator("#canvas").focus();
    await page.keyboard.press("ArrowDown");
    t.true((await box()).y < first.y);
    await page.keyboard.press("+");
    t.true((await box()).height > first.height);

    await page.getByLabel("allows").press("Space");
    await page.getByRole("button", { name: "next", exact: true }).focus();
    for (const state of ["S1", "S2"]) {
      await page.keyboard.press("Enter");
      await lit(state);
    }
    const background = async (colorScheme) => (
      await page.emulateMedia({ colorScheme }),
      page.evaluate("getComputedStyle(document.body).backgroundColor")
    );
    t.not(await background("light"), await background("dark"));
  },
);

testWith("chromium")("names and strings from a source stay text", async (t) => {
  const markup = "<img src=x onerror=alert(1)>";
  const { flows, page, lit } = await opened(t, "Flow", {
    [`flows/machines/${markup}.sm`]: sm(`A Entry { f("${markup}") } {}`),
  });
  await lit("A");
  write(flows, { [`machines/${markup}.sm`]: markup });
  await page.locator("#problems").waitFor();
  for (const part of ["#machines", "#diagram", "#trace", "#problems"])
    t.true((await page.locator(part).textContent()).includes(markup), part);
  t.is(await page.locator("img").count(), 0);
});

test("a foreign Host and a path outside the page's files are refused, and the watcher goes on", async (t) => {
  const { address, flows, watcher } = await served(t);
  const status = (path, headers) =>
    new Promise((resolve) =>
      get(
        { host: "127.0.0.1", port: new URL(address).port, path, headers, agent: false },
        (response) => resolve(response.resume().statusCode),
      ),
    );
  t.is(await status("/"), 200);
  for (const host of ["example.com", "localhost.example.com"])
    t.is(await status("/events", { host }), 403);
  for (const path of ["/../whip.cjs", "/%2e%2e/whip.cjs", "/whip.yml", "/%"])
    t.is(await status(path), 404);
  write(flows, { "machines/cart.sm": flow("Cart", "pay") });
  await watcher.inStep();
});

test("a busy port is refused, and the watcher goes on", async (t) => {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.teardown(() => server.close());
  const { flows } = folders(t);
  const watcher = await watch(t, flows, "--serve", String(server.address().port));
  write(flows, { "machines/cart.sm": flow("Cart", "pay") });
  await watcher.inStep();
  t.regex(watcher.err, /port \d+: it is in use/);
});
