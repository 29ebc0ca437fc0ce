import { openPage } from "./browser.js";
import { git } from "./run.js";
import { ROOT, read } from "./scratch.js";
import { commitAll, folders } from "./shop.js";
import { watch } from "./watcher.js";

export const FILE = "machines/login.sm";
export const example = (path) => read(ROOT, "examples", path);
export const ONBOARDING = {
  source: example("onboarding/Onboarding.sm"),
  others: Object.fromEntries(
    ["Account.sm", "Confirm.sm"].map((name) => [
      `flows/machines/${name}`,
      example(`onboarding/${name}`),
    ]),
  ),
};

/** A committed project with this source as `FILE`, its watcher, and its page in a real browser. An error on the console fails the test. */
export async function openedWith(t, source, others = {}, options = {}) {
  const shop = folders(t, { [`flows/${FILE}`]: source, ...others });
  await git(shop.flows, "init", "-q");
  await commitAll(shop.flows);
  const watcher = await watch(t, shop.flows, "--serve", "0");
  const [address] = await watcher.says(/http:\/\/127\.0\.0\.1:\d+\//);
  const page = await openPage(t, options);
  page.on("console", (message) => t.not(message.type(), "error", message.text()));
  await page.goto(`${address}#${encodeURIComponent(FILE)}`);
  const button = (name) => page.getByRole("button", { name, exact: typeof name === "string" });
  const shows = (selector, hasText) =>
    page.locator(selector, { hasText }).first().waitFor({ state: "attached" });
  return {
    ...{ ...shop, watcher, address, page, button, shows },
    press: (name) => button(name).click(),
    lit: (state) => shows(".node.current > .name", new RegExp(`^${state}$`)),
    field: (name) => page.getByRole("complementary").getByLabel(name, { exact: true }),
    textsOf: (selector) => page.locator(selector).allTextContents(),
    replay: (hasText) => page.locator("#proofs article", { hasText }).getByRole("button").click(),
  };
}
