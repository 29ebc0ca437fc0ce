// The page as sources come and go, and as its connection does.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { FILE, openedWith } from "../support/page.js";
import { whip } from "../support/run.js";
import { edit, write } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";

const inBrowser = testWith("chromium");
const DOOR = "%chart Door\nstate Shut { open Open {} }\nstate Open {}\n";

inBrowser(
  "a deleted machine does not come back under a broken file, and its run waits",
  async (t) => {
    const { flows, page, press, lit, shows } = await openedWith(t, DOOR);
    await press("open");
    rmSync(join(flows, FILE));
    await shows("#placeholder", "This source is gone");
    write(flows, { [FILE]: "%chart" });
    await shows("#placeholder", "once the errors are mended");
    t.is(await page.locator("#diagram svg").count(), 0);
    write(flows, { [FILE]: DOOR });
    await lit("Open");
  },
);

inBrowser("a new source that sorts first does not take the page over", async (t) => {
  const { flows, page, address, shows, textsOf } = await openedWith(t, DOOR);
  await page.goto(address);
  await shows("#title", "Cart");
  write(flows, { "machines/a.sm": DOOR.replace("Door", "Alpha") });
  await shows("#machines a", "Alpha");
  t.deepEqual(await textsOf("#title"), ["Cart"]);
});

inBrowser(
  "ten tabs all follow a save, and say that they know nothing once the watcher stops",
  async (t) => {
    const { flows, page, shows } = await openedWith(t, DOOR);
    await shows("#checkouts", "in step");
    const tabs = [page];
    while (tabs.length < 10) {
      tabs.push(await page.context().newPage());
      await tabs.at(-1).goto(page.url());
    }
    edit(flows, FILE, "state Open {}", "state Open { slam Shut {} }");
    for (const tab of tabs) await tab.locator(".label", { hasText: "slam" }).waitFor();
    await whip(flows, "stop");
    for (const tab of tabs) {
      await tab.getByText("not connected").waitFor();
      t.deepEqual(await tab.locator("#checkouts b").allTextContents(), ["unknown", "unknown"]);
    }
  },
);
