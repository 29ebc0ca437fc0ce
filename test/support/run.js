import { spawn } from "node:child_process";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT } from "./scratch.js";

export const WHIP = join(ROOT, "dist/whip.cjs");
/** The words that start Whip. WHIP_BINARY names a binary to test in the package's place. */
export const WHIP_WORDS = process.env.WHIP_BINARY
  ? [process.env.WHIP_BINARY]
  : [process.execPath, WHIP];
/** The same, for a shell. */
export const WHIP_LINE = WHIP_WORDS.map((word) => `"${word}"`).join(" ");
const [PROGRAM, ...FIRST_ARGS] = WHIP_WORDS;

/** Nothing of the developer's git settings, or of a CI service, reaches a test. */
export const ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(GIT_|NODE_EXTRA_CA_CERTS|GITHUB_|CI_|HUSKY|NO_COLOR|FORCE_COLOR|npm_(lifecycle|package|command))/.test(
          name,
        ),
    ),
  ),
  GIT_CONFIG_GLOBAL: join(ROOT, "test/support/gitconfig"),
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_EDITOR: "true",
};

/** Reading extra certificates can double the start of each Node, so only a test file that downloads packages asks for them. */
export function allowDownloads() {
  const { NODE_EXTRA_CA_CERTS } = process.env;
  if (NODE_EXTRA_CA_CERTS) Object.assign(ENV, { NODE_EXTRA_CA_CERTS });
}

/** Starts a process. `out` and `err` grow as it writes, and `done` gives them with its exit code. */
export function start(cwd, command, args, env = {}) {
  const child = spawn(command, args, {
    cwd,
    env: { ...ENV, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const running = { child, out: "", err: "", all: "" };
  for (const [name, stream] of [
    ["out", child.stdout],
    ["err", child.stderr],
  ]) {
    stream.setEncoding("utf8").on("data", (text) => {
      running[name] += text;
      running.all += text;
    });
  }
  running.done = new Promise((resolve, reject) => {
    child
      .on("error", reject)
      .on("close", (code, signal) =>
        resolve({ code, signal, out: running.out, err: running.err, all: running.all }),
      );
  });
  return running;
}

export function run(cwd, command, args, env) {
  return start(cwd, command, args, env).done;
}

/** Gives stdout, and throws unless the command succeeds. */
export async function must(cwd, command, args, env) {
  const { code, out, all } = await run(cwd, command, args, env);
  if (code !== 0)
    throw new Error(
      `${command} ${args.slice(0, 8).join(" ")} exited ${code}:\n${all.length > 6000 ? `${all.slice(0, 3000)}\n…\n${all.slice(-3000)}` : all}`,
    );
  return out;
}

export function startWhip(cwd, args, env) {
  return start(cwd, PROGRAM, [...FIRST_ARGS, ...args], env);
}

export function runWhip(cwd, args, env) {
  return startWhip(cwd, args, env).done;
}

export function whip(cwd, ...args) {
  return runWhip(cwd, args);
}

export function mustWhip(cwd, ...args) {
  return must(cwd, PROGRAM, [...FIRST_ARGS, ...args]);
}

export async function git(cwd, ...args) {
  return (await must(cwd, "git", args)).trim();
}

/** Waits until `condition` gives something truthy. A throw counts as not yet. */
export async function until(condition, explain = () => String(condition)) {
  for (const deadline = Date.now() + 90_000; Date.now() < deadline; await sleep(10)) {
    const value = await Promise.resolve()
      .then(condition)
      .catch(() => false);
    if (value) return value;
  }
  throw new Error(`Gave up waiting: ${explain()}`);
}

/** Asserts a command's exit code, and what it said. */
export function ended(t, result, code, ...patterns) {
  t.is(result.code, code, result.all);
  for (const pattern of patterns) t.regex(result.all, pattern);
  t.notRegex(result.all, /^\s+at .*:\d+:\d+\)?$/m, "a stack trace reached the user");
}
