import { chmodSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import test from "ava";
import { flow } from "../support/machines.js";
import { push } from "../support/pipelines.js";
import { ENV, ended, git, mustWhip, runWhip, startWhip, until, whip } from "../support/run.js";
import { edit, read, scratch, write } from "../support/scratch.js";
import { commitAll, monorepo, published } from "../support/shop.js";
import { onPath } from "../support/tools.js";

const CHANGED = { "machines/login.sm": flow("Login", "depart") };
const inCi = (folder, ...args) => whip(folder, "check", "--committed", "--fetch", ...args);

test("a shallow clone with a detached head and core.autocrlf, and no clone left behind", async (t) => {
  const { flows, clone } = await published(t);
  const temporary = scratch(t);
  const check = async () => {
    const folder = await clone("flows", "--depth=1", "-c", "core.autocrlf=true");
    await git(folder, "switch", "-q", "--detach");
    return runWhip(folder, ["--check", "--committed", "--fetch"], {
      TMPDIR: temporary,
    });
  };
  ended(t, await check(), 0, /Fetched .*ios\.git at main, its default branch/);
  ended(t, await whip(await clone("ios", "-c", "core.autocrlf=true"), "check", "--fetch"), 0);
  await push(write(flows, CHANGED), "main");
  ended(t, await check(), 1, /ios\.git\/Flows\/login\.swift: stale/);
  ended(
    t,
    await inCi(await clone("flows", "--depth=1"), "--base=HEAD~1"),
    2,
    /git fetch --unshallow/,
  );
  t.deepEqual(readdirSync(temporary), []);
});

test("a generated file that was never committed fails, and so does a parse error", async (t) => {
  const folder = await monorepo(t);
  await git(folder, "add", "-A", ":!ios/Flows/cart.swift");
  await git(folder, "commit", "-qm", "Change");
  ended(t, await whip(folder, "check"), 0);
  ended(t, await whip(folder, "check", "--committed"), 1, /cart\.swift: missing/);
  await commitAll(folder);
  ended(t, await whip(write(folder, { "machines/cart.sm": "%class" }), "check", "--committed"), 0);
  await commitAll(folder);
  ended(
    t,
    await whip(folder, "check", "--committed", "--base=HEAD~"),
    2,
    /machines\/cart\.sm:1:7 error syntax/,
  );
});

test("a change across three repositories passes in each once branches of one name agree", async (t) => {
  const shop = await published(t);
  await mustWhip(write(shop.flows, CHANGED), "generate");
  const check = async (name) =>
    inCi(await shop.clone(name, "--branch=depart"), "--base=origin/main");
  await push(shop.ios, "depart");
  ended(t, await check("ios"), 1, /at main, its default branch, as it has no branch depart/);
  await push(shop.flows, "depart");
  ended(t, await check("ios"), 0, /Fetched .*flows\.git at depart/);
  ended(t, await check("flows"), 1, /android\.git\/src\/login\.kt: stale/);
  await push(shop.android, "depart");
  for (const name of ["flows", "android"]) ended(t, await check(name), 0);
  ended(t, await inCi(await shop.clone("ios"), "--branch=depart"), 1);
  ended(
    t,
    await whip(await shop.clone("ios", "--branch=depart"), "diff", "--fetch", "origin/main"),
    0,
    /added +event depart/,
  );
});

test("an unrelated pull request stays green while its app is behind, and a related one answers for its own files", async (t) => {
  const { flows, ios, clone } = await published(t);
  await push(write(flows, CHANGED), "main");
  await push(write(ios, { "App.swift": "// more\n" }), "feature");
  const check = async (...args) => inCi(await clone("ios", "--branch=feature"), ...args);
  ended(t, await check("--base=origin/main"), 0, /notice Flows\/login\.swift is stale/);
  ended(t, await check(), 1);
  edit(ios, "Flows/cart.swift", "import Foundation", "import UIKit");
  await push(ios, "feature");
  ended(t, await check("--base=origin/main"), 1, /cart\.swift: edited by hand/, /Drift in 1 file/);
});

test("--base counts from the fork, in every view", async (t) => {
  const folder = await monorepo(t);
  await commitAll(write(folder, CHANGED));
  await git(folder, "switch", "-qc", "feature");
  await git(folder, "switch", "-q", "main");
  await mustWhip(folder, "generate");
  await commitAll(folder);
  await git(folder, "switch", "-q", "feature");
  for (const [source, code] of [
    [`// a comment\n${flow("Cart")}`, 0],
    [flow("Cart", "pay"), 1],
  ]) {
    ended(
      t,
      await whip(write(folder, { "machines/cart.sm": source }), "check", "--base=main"),
      code,
      /notice .*login\.swift/,
    );
    await git(folder, "add", "-A");
    ended(t, await whip(folder, "check", "--base=main", "--staged"), code);
    await commitAll(folder);
    ended(t, await whip(folder, "check", "--base=main", "--committed"), code);
  }
});

test("in an app, the check covers that checkout: by its manifest, or with --config by the sources", async (t) => {
  const { flows, ios, android } = await published(t);
  rmSync(android, { recursive: true });
  write(flows, CHANGED);
  ended(t, await whip(join(ios, "Flows"), "check"), 0, /against its manifest only/);
  ended(
    t,
    await whip(ios, "check", "--config", "../flows/whip.yml"),
    1,
    /`whip generate --config \.\.\/flows\/whip\.yml --only ios --checkout ios=\.`/,
  );
  await mustWhip(
    ios,
    "generate",
    "--config",
    "../flows/whip.yml",
    "--only",
    "ios",
    "--checkout",
    "ios=.",
  );
  ended(t, await whip(ios, "check", "--config", "../flows/whip.yml"), 0);
  ended(
    t,
    await whip(write(ios, { "shop.whip.lock": "garbage" }), "check"),
    2,
    /shop\.whip\.lock:1:1 error corrupt-manifest/,
  );
});

test("a branch, a revision or a URL is never an option or a command", async (t) => {
  const { top, clone } = await published(t);
  const folder = await clone("ios");
  const attack = `--upload-pack=touch ${top}/ran`;
  for (const branch of [attack, "main:refs/heads/x", "*"])
    ended(t, await inCi(folder, `--branch=${branch}`), 0, /its default branch/);
  ended(t, await inCi(folder, `--base=--output=${top}/ran`), 2, /unknown-revision/);
  for (const url of [attack, `ext::touch ${top}/ran`]) {
    edit(folder, "shop.whip.lock", /repo: .*/, `repo: ${JSON.stringify(url)}`);
    ended(t, await whip(folder, "check", "--fetch"), 2, /invalid-remote/);
  }
  t.false(readdirSync(top).includes("ran"));
});

async function remoteThat(t, answer) {
  const server = createServer(answer);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.teardown(() => server.close().closeAllConnections());
  const shop = await published(t);
  const url = `http://user:s3cret@127.0.0.1:${server.address().port}/x.git`;
  edit(shop.flows, "whip.yml", /(?<=repo: )[^\s}]+/g, url);
  await mustWhip(shop.flows, "generate");
  rmSync(shop.android, { recursive: true });
  return shop;
}

test("an unreachable remote is exit 2, and its token is neither printed nor stored", async (t) => {
  const { flows, ios } = await remoteThat(t, (_, response) => response.writeHead(500).end());
  const result = await runWhip(flows, ["check", "--fetch"], {
    NO_PROXY: "*",
    no_proxy: "*",
  });
  ended(t, result, 2, /Cannot fetch http:\/\/127\.0\.0\.1/);
  edit(flows, "whip.yml", "../android,", "../android, x: y,");
  for (const text of [result.all, read(ios, "shop.whip.lock"), (await whip(flows, "check")).all])
    t.notRegex(text, /s3cret/);
});

test("a check that is interrupted leaves no clone", async (t) => {
  let asked = false;
  const [{ flows }, temporary] = [await remoteThat(t, () => (asked = true)), scratch(t)];
  const running = startWhip(flows, ["check", "--fetch"], {
    TMPDIR: temporary,
    NO_PROXY: "*",
    no_proxy: "*",
  });
  await until(() => asked);
  running.child.kill("SIGTERM");
  t.is((await running.done).signal, "SIGTERM");
  t.deepEqual(readdirSync(temporary), []);
});

test("text in an annotation cannot start another", async (t) => {
  const folder = await monorepo(t, { "machines/a,b.sm": flow("Odd") });
  edit(folder, "ios/Flows/a,b.swift", /^/, "::stop-commands::x\r\n::error::50%\n##[error]x\n");
  const result = await whip(folder, "check", "--reporter=github");
  ended(
    t,
    result,
    1,
    /^::error file=ios\/Flows\/a%2Cb\.swift,title=Drift in ios::[^\r\n]*%0A-::error::50%25[^\r\n]*\n$/,
  );
  t.notRegex(result.out, /##\[/);
  ended(
    t,
    await whip(write(folder, { "machines/cart.sm": "\n  oops" }), "check", "--reporter=github"),
    2,
    /^::error file=machines\/cart\.sm,line=2,col=3,title=syntax::/,
  );
});

test("the number of git processes does not grow with the number of files", async (t) => {
  const bin = scratch(t, { git: `#!/bin/sh\necho >>"$COUNT"\nexec ${onPath("git")} "$@"\n` });
  chmodSync(join(bin, "git"), 0o755);
  const processesFor = async (count) => {
    const folder = await monorepo(
      t,
      Object.fromEntries(
        Array.from({ length: count }, (_, n) => [`machines/m${n}.sm`, flow(`M${n}`)]),
      ),
    );
    const env = { PATH: `${bin}:${ENV.PATH}`, COUNT: join(bin, `count-${count}`) };
    await git(folder, "add", "-A");
    ended(t, await runWhip(folder, ["check", "--staged"], env), 0);
    await commitAll(folder);
    ended(t, await runWhip(folder, ["check", "--committed"], env), 0);
    return read(env.COUNT).length;
  };
  t.is(await processesFor(60), await processesFor(1));
});

test("moving whip.yml is drift, as the apps' manifests lead back to it", async (t) => {
  const { flows, ios } = await published(t);
  edit(flows, "whip.yml", /path: \.\./g, "path: ../..");
  mkdirSync(join(flows, "inner"));
  await git(flows, "mv", "whip.yml", "machines", "inner");
  ended(t, await whip(join(flows, "inner"), "check"), 1, /shop\.whip\.lock: stale/);
  await mustWhip(join(flows, "inner"), "generate");
  await push(flows, "main");
  ended(t, await whip(ios, "check", "--fetch"), 0, /No drift in 2/);
});
