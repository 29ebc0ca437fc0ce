import { readdirSync, renameSync, statSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { appendToLog } from "../../build/watch/log.js";
import { flow } from "../support/machines.js";
import { WHIP_WORDS, ended, run, start, until, whip } from "../support/run.js";
import { read, scratch, write } from "../support/scratch.js";
import { folders } from "../support/shop.js";
import { watch } from "../support/watcher.js";
import { testWith } from "../support/test-with.js";

test("--detach, status and stop, with one watcher for a project", async (t) => {
  const { flows, ios } = folders(t);
  t.teardown(() => whip(flows, "stop"));
  ended(t, await whip(flows, "status"), 1, /No watcher/);
  ended(t, await whip(flows, "watch", "--detach"), 0, /watching/);
  for (const flags of [[], ["--detach"]])
    ended(t, await whip(flows, "watch", ...flags), 2, /already running/);
  write(flows, { "machines/login.sm": flow("Login", "depart") });
  await until(() => read(flows, ".whip/watch.log").includes("login.sm → ios"));
  t.regex(read(ios, "Flows/login.swift"), /func depart/);
  ended(t, await whip(flows, "status"), 0, /ios: in step/);
  ended(t, await whip(flows, "stop"), 0, /Stopped/);
  ended(t, await whip(flows, "status"), 1);
  ended(t, await whip(flows, "stop"), 0, /No watcher/);
});

for (const signal of ["SIGINT", "SIGTERM"]) {
  test(`${signal} ends it cleanly`, async (t) => {
    const { flows } = folders(t);
    const watcher = await watch(t, flows, "--serve", "0");
    watcher.child.kill(signal);
    ended(t, await watcher.done, 0, /stopped/);
    t.deepEqual(readdirSync(join(flows, ".whip/locks")), []);
  });
}

test("a dead watcher's lock blocks nobody, and stop never signals the process that has its id now", async (t) => {
  const { flows } = folders(t);
  const dead = await watch(t, flows);
  dead.child.kill("SIGKILL");
  await dead.done;
  const bystander = start(flows, "sleep", ["600"]);
  t.teardown(() => bystander.child.kill("SIGKILL"));
  const locks = join(flows, ".whip/locks");
  const lock = readdirSync(locks).find((name) => name.startsWith("watch"));
  renameSync(
    join(locks, lock),
    join(locks, lock.replace(String(dead.child.pid), String(bystander.child.pid))),
  );
  ended(t, await whip(flows, "stop"), 0, /No watcher/);
  await watch(t, flows);
  t.deepEqual([bystander.child.exitCode, bystander.child.signalCode], [null, null]);
});

test("of watchers that start at once, one runs", async (t) => {
  const { flows } = folders(t);
  t.teardown(() => whip(flows, "stop"));
  const results = await Promise.all([1, 2, 3, 4].map(() => whip(flows, "watch", "--detach")));
  t.deepEqual(results.map(({ code }) => code).sort(), [0, 2, 2, 2]);
});

test("the log is bounded, and keeps the latest lines", (t) => {
  const folder = scratch(t, { ".whip/.gitignore": "*" });
  for (let n = 0; n < 3000; n++) appendToLog(folder, `${"x".repeat(1000)} ${n}\n`);
  t.true(
    readdirSync(join(folder, ".whip")).reduce(
      (sum, name) => sum + statSync(join(folder, ".whip", name)).size,
      0,
    ) <
      1.1 * 1024 * 1024,
  );
  t.regex(read(folder, ".whip/watch.log"), / 2999\n$/);
});

testWith("python3")("colour appears only on a terminal, and NO_COLOR holds", async (t) => {
  const folder = scratch(t, { "a.sm": "oops" });
  const onTerminal = (env) =>
    run(
      folder,
      "python3",
      ["-c", "import pty, sys; pty.spawn(sys.argv[1:])", ...WHIP_WORDS, "a.sm"],
      { TERM: "xterm", ...env },
    );
  const results = [
    await onTerminal({}),
    await onTerminal({ NO_COLOR: "1" }),
    await whip(folder, "a.sm"),
  ];
  t.deepEqual(
    results.map(({ all }) => [all.includes("error syntax"), all.includes("\x1B[")]),
    [
      [true, true],
      [true, false],
      [true, false],
    ],
  );
});
