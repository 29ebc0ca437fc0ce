// What `whip init` says of its choice, how it is told otherwise, and that `generate` accepts what it writes.
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { spawn } from "node:child_process";
import { join } from "node:path";
import test from "ava";
import { androidModule, projectWith } from "../support/apps.js";
import { flow } from "../support/machines.js";
import { ENV, WHIP_LINE, ended, git, mustWhip, run, until, whip } from "../support/run.js";
import { filesIn, read, scratch, write } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";
import { withWhip } from "../support/advice.js";

/** One repository with two apps for each platform. */
const BOTH = {
  "ios/Shop.xcodeproj/project.pbxproj": projectWith(
    { name: "Buyer", synchronized: ["Buyer"] },
    { name: "Seller", synchronized: ["Seller"] },
  ),
  "ios/Buyer/App.swift": "",
  "ios/Seller/App.swift": "",
  "android/settings.gradle": "include ':seller', ':app'",
  "android/seller/build.gradle": androidModule("com.seller"),
  "android/app/build.gradle": androidModule("com.buyer"),
};
const logins = (folder) => filesIn(folder).filter((path) => /Login\./.test(path));

for (const [where, project, app] of [
  ["at its top", "app", "."],
  ["in a folder of it", "app/flows", ".."],
  ["beside it", "flows", "../app"],
]) {
  test(`one repository for both apps, with the project ${where}`, async (t) => {
    const top = scratch(t, { [`${project}/.keep`]: "" });
    const [flows, apps] = [join(top, project), write(join(top, "app"), BOTH)];
    await git(apps, "init", "-q");
    await mustWhip(flows, "init", "--ios", app, "--android", `${app}/ios/..`);
    await mustWhip(flows, "generate", "--strict");
    t.deepEqual(logins(apps), [
      "android/app/src/main/kotlin/com/buyer/flows/Login.kt",
      "ios/Buyer/Flows/Login.swift",
    ]);
    ended(
      t,
      await whip(apps, "integrate", "gradle", "--config", flows),
      0,
      /android\/gradle\/whip/,
    );
    ended(t, await whip(apps, "integrate", "xcode", "--config", flows), 0, /ios\/whip-check\.sh/);
    const phase = () => run(apps, "sh", ["ios/whip-check.sh"], withWhip(t));
    ended(t, await phase(), 0);
    write(apps, { "ios/Buyer/Flows/Login.swift": "edited" });
    ended(t, await phase(), 1, /Login\.swift/);
  });
}

test("it says why it chose, calls a guess a guess, and lists the others with their flags", async (t) => {
  const said = await mustWhip(scratch(t, BOTH), "init", "--ios", "ios", "--android", "android");
  t.regex(
    said,
    /target Buyer.*\n {2}That is a guess.*\n.*\n +--ios-target Seller \(app, in Seller\)/,
  );
  t.regex(said, /module :app.*\n.*likeliest Android app among 2, as it is called :app/);
  t.regex(said, /--android-module :seller/);
});

for (const [flags, ...paths] of [
  [
    ["--ios-target", "Seller", "--android-module", "seller"],
    "android/seller/src/main/kotlin/com/seller/flows/Login.kt",
    "ios/Seller/Flows/Login.swift",
  ],
  [
    ["--ios-dir", "Seller/Made/", "--android-dir", "./seller/src/main/kotlin"],
    "android/seller/src/main/kotlin/com/seller/flows/Login.kt",
    "ios/Seller/Made/Login.swift",
  ],
]) {
  test(`${flags[0]} and ${flags[2]} answer for a script`, async (t) => {
    const top = scratch(t, BOTH);
    const said = await mustWhip(top, "init", "--ios", "ios", "--android", "android", ...flags);
    t.notRegex(said, /guess|Other candidates/);
    await mustWhip(top, "generate", "--strict");
    t.deepEqual(logins(top), paths);
  });
}

test("a flag that makes no sense is refused, and nothing is written", async (t) => {
  const top = scratch(t, BOTH);
  for (const [flags, message] of [
    [["--ios", "ios", "--ios-target", "Sellar"], /Did you mean .*Seller/],
    [["--android", "android", "--android-module", "zzzzzzzz"], /It finds :app and :seller/],
    [["--ios", "ios", "--ios-dir", "../android"], /not a folder inside the app/],
    [["--ios", "ios", "--ios-dir", "{nothing}"], /nothing was written/],
    [["--android-module", "app"], /Add --android PATH/],
  ]) {
    ended(t, await whip(top, "init", ...flags), 2, message);
    t.false(existsSync(join(top, "whip.yml")));
  }
});

test("an app's own login stays, and a folder that leads out of the app is refused", async (t) => {
  const own = { "ios/Buyer/Flows/Login.swift": "mine" };
  const top = scratch(t, { ...BOTH, ...own });
  await mustWhip(top, "init", "--ios", "ios");
  await mustWhip(top, "generate", "--strict");
  t.deepEqual(logins(top), [...Object.keys(own), "ios/Buyer/WhipFlows/Login.swift"]);

  const linked = scratch(t, { "elsewhere/.keep": "" });
  mkdirSync(join(linked, "ios"));
  symlinkSync("../elsewhere", join(linked, "ios/Sources"));
  ended(t, await whip(linked, "init", "--ios", "ios"), 2, /symbolic link/, /--ios-dir/);
  t.deepEqual(filesIn(join(linked, "elsewhere")), [".keep"]);
  t.false(existsSync(join(linked, "machines")));
});

test("beside sources that are there, an older tool's output is warned of", async (t) => {
  const top = scratch(t, {
    ...BOTH,
    "machines/cart.sm": flow("Cart"),
    "ios/Buyer/Flows/cart.swift": "class Cart {}",
  });
  ended(t, await whip(top, "init", "--ios", "ios"), 0, /warning foreign-file/, /--force/);
  t.regex(read(top, "whip.yml"), /dir: Buyer\/Flows/);
});

/** Runs `whip init` on a terminal, and types each answer once its prompt is there. */
async function onTerminal(folder, flags, answers) {
  const command = `${WHIP_LINE} init --ios ios --android android ${flags}`;
  const env = { ...ENV, CI: "", NO_COLOR: "1" };
  const child = spawn("script", ["-qec", command, "/dev/null"], { cwd: folder, env });
  let screen = "";
  child.stdout.on("data", (text) => (screen += text));
  const code = new Promise((done) => child.on("close", done));
  for (const [index, answer] of answers.entries()) {
    await until(
      () => screen.split("Enter for 1").length > index + 1,
      () => screen,
    );
    child.stdin.write(answer);
  }
  return { code: await code, all: screen };
}

testWith("script")("on a terminal it asks where there are several", async (t) => {
  const asked = scratch(t, BOTH);
  const result = await onTerminal(asked, "", ["7\n", "2\n", "\n"]);
  ended(t, result, 0, /2\. the target Seller of Shop\.xcodeproj, in Seller/, /1\. the module :app/);
  t.regex(read(asked, "whip.yml"), /dir: Seller\/Flows[^]*dir: "app\/src/);

  const left = scratch(t, BOTH);
  ended(t, await onTerminal(left, "", ["\x04"]), 2, /no answer/);
  t.false(existsSync(join(left, "whip.yml")));
  ended(t, await onTerminal(left, "--yes", []), 0, /That is a guess/);
});
