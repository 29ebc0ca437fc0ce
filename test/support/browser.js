import { chromium } from "playwright-core";
import { onPath } from "./tools.js";

const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function launch() {
  return chromium.launch({ executablePath: onPath("chromium"), args: QUIET });
}

/** A page in a real browser. An error in the page fails the test. */
export async function openPage(t, options) {
  const browser = await launch();
  t.teardown(() => browser.close());
  const context = await browser.newContext({ viewport: { width: 1360, height: 820 }, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(90_000);
  page.on("pageerror", (thrown) => t.fail(thrown.stack));
  return page;
}
