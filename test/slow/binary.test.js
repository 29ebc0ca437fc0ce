// The binary, built from a fresh clone that is gone before it runs.
import { createHash } from "node:crypto";
import { cpSync, existsSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import test from "ava";
import { loadCommandsOf } from "../../scripts/mach-o.js";
import { FORMATS } from "../../build/compiler/registry.js";
import { swiftPackage } from "../support/apps.js";
import { freshClone } from "../support/fresh-clone.js";
import { runSwift } from "../support/languages.js";
import { passesAgain } from "../support/passes-again.js";
import { allowDownloads, ENV, ended, git, must, mustWhip, run, whip } from "../support/run.js";
import { ROOT, contentsOf, edit, filesIn, read, scratch, write } from "../support/scratch.js";
import { cart, folders, repositories } from "../support/shop.js";
import { testWith } from "../support/test-with.js";
import { followTutorial } from "../support/tutorial.js";
import { pathWithoutNode } from "../support/without-node.js";

allowDownloads();

const cleanUps = [];
const wholeFile = { teardown: (cleanUp) => cleanUps.push(cleanUp) };
const [release, bin] = [scratch(wholeFile), scratch(wholeFile)];
const binary = join(bin, "whip");
const env = { PATH: `${bin}:${pathWithoutNode(wholeFile)}` };

test.before(async () => {
  const clone = await freshClone(wholeFile);
  await must(clone, "npm", ["run", "binary", "--", "--all"]);
  if ((await git(clone, "status", "--porcelain")) !== "") throw new Error("The build left files.");
  await must(clone, "sh", ["-c", 'mv release/* "$0"', release]);
  rmSync(clone, { recursive: true });
  cpSync(join(release, "whip-linux-x64"), binary);
});
test.after.always(() => cleanUps.forEach((cleanUp) => cleanUp()));

test.serial("there is one for each system, with its checksum", async (t) => {
  t.is((await must(release, "sha256sum", ["--check", "SHA256SUMS"])).match(/: OK/g).length, 4);
  const headOf = (name) => must(release, "od", ["-An", "-tx1", "-N8", name]);
  t.is(await headOf("whip-darwin-arm64"), " cf fa ed fe 0c 00 00 01\n");
  t.is(await headOf("whip-darwin-x64"), " cf fa ed fe 07 00 00 01\n");
  t.regex(await headOf("whip-windows-x64.exe"), /^ 4d 5a/);
  t.regex(read(release, "THIRD-PARTY-NOTICES.txt"), /^Bun [^]*^husky /m);
});

test.serial(
  "a Mac's binary has a signature that matches its pages, or none, and needs macOS 13",
  (t) => {
    const [arm, intel] = ["arm64", "x64"].map((chip) => {
      const bytes = readFileSync(join(release, `whip-darwin-${chip}`));
      const last = (kind) => loadCommandsOf(bytes).findLast((each) => each.kind === kind)?.bytes;
      const [segment, version, signature] = [0x19, 0x32, 0x1d].map(last);
      t.is(Number(segment.readBigUInt64LE(40) + segment.readBigUInt64LE(48)), bytes.length);
      t.regex(
        read(ROOT, "docs/installing.md"),
        RegExp(`macOS ${version.readUInt16LE(14)} or later`),
      );
      return { bytes, signature };
    });
    t.is(intel.signature, undefined);

    const signature = arm.bytes.subarray(arm.signature.readUInt32LE(8));
    const directory = signature.subarray(signature.readUInt32BE(16));
    const [hashesAt, pages, end] = [16, 28, 32].map((at) => directory.readUInt32BE(at));
    const pageBytes = 2 ** directory[39];
    const hashes = Array.from({ length: pages }, (_, page) =>
      createHash("sha256")
        .update(arm.bytes.subarray(page * pageBytes, Math.min((page + 1) * pageBytes, end)))
        .digest(),
    );
    t.is(end, arm.signature.readUInt32LE(8));
    t.true(Buffer.concat(hashes).equals(directory.subarray(hashesAt, hashesAt + 32 * pages)));
  },
);

test.serial(
  "it generates the package's bytes in every format, under both of its names",
  async (t) => {
    const sources = [
      "examples/login/Login.sm",
      "examples/checkout/Checkout.sm",
      "examples/classic/login.sm",
      "test/fixtures/machines/oven.yml",
    ].map((path) => join(ROOT, path));
    const [own, packaged] = [scratch(t), scratch(t)];
    for (const format of FORMATS) {
      for (const [index, source] of sources.entries()) {
        const args = [`--format=${format}`, `--dir=${format}/${index}`, source];
        const [ours, theirs] = await Promise.all([
          run(own, binary, args, env),
          whip(packaged, ...args),
        ]);
        t.deepEqual(ours, theirs);
      }
    }
    const generator = join(scratch(t), "state-machine-generator");
    symlinkSync(binary, generator);
    await must(own, generator, ["java", sources[3]], env);
    await must(packaged, process.execPath, [
      join(ROOT, "dist/state-machine-generator.cjs"),
      "java",
      sources[3],
    ]);
    t.true(Object.keys(contentsOf(own)).length > FORMATS.length);
    t.deepEqual(contentsOf(own), contentsOf(packaged));
  },
);

test.serial("ci init gives the package's tarball", async (t) => {
  const [own, packaged] = [folders(t).flows, folders(t).flows];
  await must(own, binary, ["ci", "init", "github"], env);
  await mustWhip(packaged, "ci", "init", "github");
  const archiveIn = (folder) =>
    gunzipSync(readFileSync(join(folder, ".github/workflows/whip-sm.tgz")));
  t.true(archiveIn(own).equals(archiveIn(packaged)));
});

test.serial("it reads no file of its runtime's", async (t) => {
  const { flows } = await repositories(t, {
    "flows/.env": "GIT_DIR=/nowhere\n",
    "flows/.env.local": "GIT_DIR=/nowhere\n",
    "flows/bunfig.toml": 'preload = ["./preload.js"]\n',
    "flows/preload.js": "process.exit(9);\n",
    "flows/package.json": "{",
    "flows/tsconfig.json": "{",
  });
  const result = await run(flows, binary, ["check", "--committed"], env);
  t.like(result, { code: 0, all: "No drift in 4 generated files.\n" });
});

test.serial(
  "its hook, also through husky, runs where neither Node nor Whip is on the PATH",
  async (t) => {
    const { flows, ios, android } = await repositories(t, {
      "android/package.json": "{}\n",
      "ios/node_modules/whip-sm/dist/whip.cjs": "",
    });
    await mustWhip(ios, "hooks", "install");
    ended(t, await run(flows, binary, ["hooks", "install", "--husky"], env), 0);
    t.true(existsSync(join(android, ".husky/_/h")));
    const bare = { PATH: pathWithoutNode(t) };
    ended(t, await run(flows, binary, ["hooks", "status"], bare), 0);
    for (const app of [ios, android]) {
      edit(
        app,
        filesIn(app).find((path) => /cart\./.test(path)),
        "\n",
        "\n// mine\n",
      );
      ended(t, await run(app, "git", ["commit", "-qam", "Edit"], bare), 1, /edited by hand/);
    }
  },
);

testWith("swiftc")("the tutorial works word for word", (t) => followTutorial(t, env));

// Swift may live in a root of its own, which the binary reaches and Node does not.
testWith("swiftc")("the SwiftPM plugin runs the check, and fails on drift", async (t) => {
  const { flows, ios } = folders(t, { "ios/Package.swift": "" });
  const config = 'say "hi".yml';
  await must(flows, "mv", ["whip.yml", config]);
  await mustWhip(flows, "generate", "--config", config);
  const said = await mustWhip(ios, "integrate", "swiftpm", "--config", `../flows/${config}`);
  const [plugin] = /\.plugin.*/.exec(said);
  const manifest = swiftPackage(`targets: [.target(name: "Flows", path: "Flows"), ${plugin}]`);
  const check = (more, folder = ios) => runSwift(folder, ["package", "whip-check"], more);
  const onPath = { PATH: `${bin}:${ENV.PATH}` };
  for (const version of ["5.9", "6.0"]) {
    write(ios, { "Package.swift": manifest.replace("5.9", version) });
    const result = await check(onPath);
    ended(t, result, 0, /No drift in 2 /);
    t.notRegex(result.all, /WhipCheck\.swift.*warning/);
  }
  write(flows, cart("pay"));
  const stale = RegExp(`^${ios}/Flows/cart\\.swift:\\d+:1: error: .* is stale`, "m");
  ended(t, await check({ WHIP: binary }, join(ios, "Flows")), 1, stale);
  ended(t, await check({ WHIP: "/gone" }), 1, /Whip is missing/);
});

// Debian 12's Wine is too old for Bun, so this one is in Swift's root.
testWith("in-swift-root")(
  "the one for Windows generates the same bytes, and finds drift",
  async (t) => {
    const { top, flows } = folders(t);
    const wineEnv = {
      WINEPREFIX: join(top, "wine"),
      WINEDEBUG: "-all",
      WINEDLLOVERRIDES: "mscoree,mshtml=",
    };
    // Wine's background processes would keep a pipe open.
    const quietly = (...words) =>
      run(flows, "sh", ["-c", 'in-swift-root "$@" >/dev/null 2>&1', "sh", ...words], wineEnv);
    // It ends the processes of this prefix alone.
    t.teardown(() => quietly("sh", "-c", "wineserver -k; wineserver -w"));
    symlinkSync(join(release, "whip-windows-x64.exe"), join(top, "whip.exe"));
    // A Windows program cannot look at a Unix file's handle, so `cmd` gives it handles of its own.
    async function windowsWhip(command) {
      const { code } = await quietly(
        "wine",
        "cmd",
        "/c",
        `..\\whip.exe ${command} <nul >..\\said.txt 2>&1`,
      );
      return { code, all: read(top, "said.txt") };
    }
    ended(t, await windowsWhip("generate"), 0, /created ios: Flows\/cart\.swift/);
    ended(t, await whip(flows, "check"), 0);
    write(flows, cart("pay"));
    ended(t, await windowsWhip("check"), 1, /cart\.swift: stale/);
  },
);

test.serial("a sample of the end-to-end tests passes with it in the package's place", async (t) => {
  t.timeout(30 * 60_000);
  await passesAgain(
    t,
    [
      // One file for each thing that differs in a binary: its own files, its workers, and starting itself again.
      ...["one-shot", "charts", "daemon", "page", "ci-init", "init"].map(
        (name) => `test/e2e/${name}.test.js`,
      ),
      "test/hooks/scripts.test.js",
      "test/editor/diagnostics.test.js",
      "test/proving/commands.test.js",
    ],
    {
      WHIP_BINARY: binary,
    },
  );
});
