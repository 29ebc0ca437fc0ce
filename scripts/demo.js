// The main job, for real, in three scratch repositories: generate, a save under the watcher, drift.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import colors from "picocolors";

const root = fileURLToPath(new URL("..", import.meta.url));
const WHIP = join(root, "dist/whip.cjs");
const top = mkdtempSync(join(tmpdir(), "whip-demo-"));
const [machines, ios, android] = ["machines", "ios", "android"].map((name) => join(top, name));
const source = join(machines, "machines/login.sm");
const GIT_SETTINGS = [
  "user.name=Whip demo",
  "user.email=demo@example.com",
  "commit.gpgsign=false",
  "core.hooksPath=.git/hooks",
];

const say = (text) => console.log(`\n${colors.bold(text)}`);
const change = (path, from, to) =>
  writeFileSync(path, readFileSync(path, "utf8").replace(from, to));

/** Runs a command, and ends the demo if its exit code is not the one that the story needs. */
function run(cwd, [command, ...args], { code = 0, quiet = false } = {}) {
  if (!quiet)
    console.log(colors.cyan(`${cwd.slice(top.length + 1)}$ ${[command, ...args].join(" ")}`));
  const [program, ...before] = command === "whip" ? [process.execPath, WHIP] : [command];
  const { status } = spawnSync(program, [...before, ...args], {
    cwd,
    stdio: quiet ? "ignore" : "inherit",
  });
  if (status !== code)
    throw new Error(`${command} ${args.join(" ")} exited ${status}, not ${code}.`);
  if (code !== 0) console.log(colors.dim(`(exit ${code})`));
}

async function saveUnderWatcher() {
  console.log(colors.cyan("machines$ whip watch"));
  const watcher = spawn(process.execPath, [WHIP, "watch"], {
    cwd: machines,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const closed = once(watcher, "close");
  for await (const line of createInterface({ input: watcher.stdout })) {
    console.log(line);
    if (line.includes("→")) watcher.kill();
    if (!line.includes("watching")) continue;
    console.log(colors.dim("(the demo adds a transition, `forgot Form {}`, and saves)"));
    change(source, "back Form {}", "$&\n    forgot Form {}");
  }
  await closed;
}

try {
  say("1. Three repositories, and one flow");
  for (const folder of [machines, ios, android]) {
    mkdirSync(folder);
    run(folder, ["git", "init"], { quiet: true });
    for (const setting of GIT_SETTINGS)
      run(folder, ["git", "config", ...setting.split("=")], { quiet: true });
  }
  cpSync(join(root, "examples/login/Login.sm"), source);
  run(machines, ["whip", "init", "--ios", "../ios", "--android", "../android"]);
  run(machines, ["whip", "generate"]);
  run(machines, ["whip", "hooks", "install"]);
  for (const folder of [machines, ios, android])
    for (const args of [
      ["add", "-A"],
      ["commit", "-m", "Add the login flow"],
    ])
      run(folder, ["git", ...args], { quiet: true });

  run(machines, [
    "whip",
    "simulate",
    "machines/login.sm",
    "--guard=looksLikeEmail",
    "signIn",
    "wait 20s",
  ]);

  say("2. A save rewrites both apps");
  await saveUnderWatcher();
  run(machines, ["whip", "--check"]);
  run(machines, ["whip", "diff"]);

  say("3. With the watcher off, a change is drift");
  change(source, "mostAttempts = 3", "mostAttempts = 5");
  run(machines, ["whip", "--check"], { code: 1 });
  run(machines, ["whip", "generate"]);

  say("4. A hand edit cannot be committed");
  run(ios, ["git", "commit", "-qam", "Regenerate"]);
  change(join(ios, "Sources/Flows/Login.swift"), "mostAttempts: Int = 5", "mostAttempts: Int = 99");
  run(ios, ["git", "commit", "-qam", "Allow more attempts"], { code: 1 });
} finally {
  rmSync(top, { recursive: true, force: true });
}
