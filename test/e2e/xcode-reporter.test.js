import { join } from "node:path";
import test from "ava";
import { flow } from "../support/machines.js";
import { ended, git, mustWhip, runWhip, whip } from "../support/run.js";
import { edit, read, scratch, write } from "../support/scratch.js";
import { cart, commitAll, folders, published } from "../support/shop.js";
import { watch } from "../support/watcher.js";

const XCODE = "--reporter=xcode";
const COUNTER = `%chart Counter
var n: Int = 0
state A {
    up [n < 2] nil { n += 1 }
    reset nil { n = 0 }
}
test "error: twice" { up; expect n == 2 }
always "small" [n < 2]
`;

test("a problem has an absolute path, a line and a column, and one without a place has none", async (t) => {
  const folder = scratch(t, { "my flows/a.sm": "%chart Lamp\nstate One { go Oen {} }\n" });
  t.like(await whip(folder, "lint", XCODE, "my flows/a.sm"), {
    code: 2,
    out: `${folder}/my flows/a.sm:2:16: error: There is no state Oen. Did you mean One? [unknown-state]\n`,
    err: "",
  });
  ended(t, await whip(folder, "check", XCODE), 2, /^error: There is no whip\.yml.*\n$/);
});

test("a warning is one, and an error with --strict", async (t) => {
  const folder = scratch(t, { "a.sm": "%chart Lamp\nstate One {}\nstate Two {}\n" });
  ended(t, await whip(folder, "lint", XCODE, "a.sm"), 0, /^\/.*a\.sm:3:7: warning: /);
  ended(t, await whip(folder, "lint", XCODE, "--strict", "a.sm"), 2, /^\/.*a\.sm:3:7: error: /);
});

test("drift points at the first line that differs", async (t) => {
  const { flows, ios, android } = folders(t);
  await mustWhip(flows, "generate");
  t.is(await mustWhip(flows, "check", XCODE), "note: No drift in 4 generated files.\n");
  const lines = read(ios, "Flows/login.swift").split("\n");
  write(ios, { "Flows/login.swift": lines.with(20, "// error: mine").join("\r\n") });
  const { code, out } = await whip(write(flows, cart("pay")), "check", XCODE);
  t.is(code, 1);
  t.true(out.includes(`${ios}/Flows/login.swift:21:1: error: Flows/login.swift is edited by hand`));
  t.regex(
    out,
    RegExp(`^${android}/src/.*cart\\.kt:\\d+:1: error: .* is stale .*whip generate`, "m"),
  );
  t.is(out.match(/\n/g).length, 3);
});

test("a fetched file, which is not on disk, is named by its URL", async (t) => {
  const { top, flows, ios, clone } = await published(t);
  edit(ios, "Flows/login.swift", "func", "private func");
  await commitAll(ios);
  await git(ios, "push", "-q", "origin", "HEAD");
  edit(flows, "whip.yml", join(top, "remotes/ios.git"), '"git@example.com:ios.git"');
  await commitAll(flows);
  await git(flows, "push", "-q", "origin", "HEAD");
  const result = await runWhip(await clone("flows"), ["check", "--fetch", XCODE], {
    GIT_CONFIG_COUNT: "1",
    GIT_CONFIG_KEY_0: `url.${top}/remotes/.insteadOf`,
    GIT_CONFIG_VALUE_0: "git@example.com:",
  });
  ended(t, result, 1, /^error: .*\(git@example\.com:ios\.git\/Flows\/login\.swift, line \d+\)$/m);
});

test("a failed test and a broken property are errors, and their runs are notes", async (t) => {
  const folder = scratch(t, { "c.sm": COUNTER });
  const at = `${folder}/c.sm`;
  const tested = await whip(folder, "test", XCODE, "--coverage", "c.sm");
  ended(
    t,
    tested,
    1,
    RegExp(`^${at}:7:\\d+: error: failed "error: twice"\n`),
    /:5:5: warning: No test/,
    /: note: +n = 1$/m,
  );
  const verified = await whip(folder, "verify", XCODE, "c.sm");
  ended(t, verified, 1, RegExp(`^${at}:8:8: error: broken always "small"\n`), /: note: +up$/m);
  for (const line of (tested.out + verified.out).trim().split("\n"))
    t.regex(line, /^(\/[^:]+:\d+:\d+: )?(error|warning|note): /);
});

test("an unformatted source, and the watcher's errors, have the same form", async (t) => {
  const { flows } = folders(t, { "flows/machines/c.sm": COUNTER.replace("state A", "state  A") });
  ended(
    t,
    await whip(flows, "fmt", "--check", XCODE),
    1,
    RegExp(`^${flows}/machines/c\\.sm:1:1: error: `, "m"),
  );
  const watcher = await watch(t, flows, XCODE);
  write(flows, { "machines/cart.sm": `${flow("Cart")}?` });
  await watcher.says(RegExp(`^${flows}/machines/cart\\.sm:\\d+:\\d+: error: `, "m"));
});
