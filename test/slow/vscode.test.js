// The packed extension, in real VS Code: its server build, driven in Chromium.
import { join } from "node:path";
import { CHART } from "../editor/sources.js";
import { openPage } from "../support/browser.js";
import { allowDownloads, must, start, until } from "../support/run.js";
import { ROOT, read, scratch } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";
import { SLOW_TOOLS } from "../support/tools.js";

allowDownloads();

const SERVER = join(SLOW_TOOLS, "code-server/lib/vscode/out/server-main.js");
/** How long one try at a menu may take. */
const RETRY_MS = 5000;
const SETTINGS = {
  "workbench.startupEditor": "none",
  "files.autoSave": "off",
  "extensions.autoCheckUpdates": false,
};

async function openVsCode(t, source) {
  const top = scratch(t, {
    "flows/shop.sm": source,
    "data/data/Machine/settings.json": JSON.stringify(SETTINGS),
  });
  await must(top, process.execPath, [join(ROOT, "scripts/vscode.js"), "whip.vsix"]);
  const flags = [SERVER, "--server-data-dir", join(top, "data"), "--telemetry-level", "off"];
  await must(top, process.execPath, [...flags, "--install-extension", join(top, "whip.vsix")], {
    HOME: top,
  });
  const server = start(
    top,
    process.execPath,
    [
      ...flags,
      "--host",
      "127.0.0.1",
      "--port",
      "0",
      "--without-connection-token",
      "--disable-workspace-trust",
    ],
    { HOME: top, EXTENSIONS_GALLERY: "{}" },
  );
  t.teardown(() => (server.child.kill(), server.done));
  const port = await until(
    () => /listening on (\d+)/.exec(server.out)?.[1],
    () => server.all,
  );
  // The workbench has errors of its own, as its native modules are not built.
  const page = (await openPage(t)).removeAllListeners("pageerror");
  await page.goto(`http://127.0.0.1:${port}/?folder=${join(top, "flows")}`);
  await page.getByRole("treeitem", { name: "shop.sm" }).dblclick();
  return { top, page };
}

testWith("chromium")(
  "VS Code shows colours, a quick fix, a broken property, a snippet and a live diagram",
  async (t) => {
    const { top, page } = await openVsCode(
      t,
      `${CHART.replace("] Busy", "] Bussy")}always "none" [last == nil]\n`,
    );
    const { keyboard } = page;
    const word = (text) => page.locator(".view-line span span", { hasText: text }).first();
    const problems = (count) =>
      page.locator('[id="status.problems"]').getByLabel(`Errors: ${count}`).first().waitFor();
    await problems(1);
    const colours = ["%chart", "How", "record", "Shop", "0"].map((text) =>
      word(text).getAttribute("class"),
    );
    t.is(new Set((await Promise.all(colours)).map((names) => /mtk\d+/.exec(names)[0])).size, 5);

    // VS Code drops a request for fixes, and closes their menu, whenever new diagnostics arrive.
    const fix = page.locator(".action-widget").getByText("Change to Busy");
    await until(async () => {
      if (!(await word("Bussy").isVisible())) return true;
      await keyboard.press("Escape");
      await word("Bussy").click({ timeout: RETRY_MS });
      await keyboard.press("Control+Period");
      // The menu ignores the mouse until that has moved over it.
      await fix.hover({ force: true, timeout: RETRY_MS });
      await fix.click({ timeout: RETRY_MS });
      return false;
    });
    await keyboard.press("Control+Shift+M");
    await page.locator(".markers-panel").getByText("It does not hold after this run.").waitFor();

    await page.getByRole("button", { name: "Show Diagram" }).click();
    const diagram = page.frameLocator("iframe.webview").frameLocator("#active-frame");
    await diagram.locator("svg").getByText("Inner").waitFor();
    await word("Shop").click();
    await keyboard.press("Control+End");
    await keyboard.type("paral");
    await page
      .locator(".suggest-widget .monaco-list-row", { has: page.locator(".codicon-symbol-snippet") })
      .click();
    await diagram.locator("svg").getByText("Right").waitFor();
    await keyboard.press("Control+S");
    t.truthy(
      await until(() =>
        /\] Busy \{[^]*parallel Both \{\n {4}state Left/.test(read(top, "flows/shop.sm")),
      ),
    );
  },
);
