import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";

/** A cache holds the functions that have run, and each run adds to it. */
const SAMPLE_RUNS = [
  ["generate"],
  ["check"],
  ["login.sm"],
  ["--format=java", "--dir=java", "lamp.yml"],
  ["check", "--staged"],
  ["check", "--committed", "--base=HEAD~"],
  ["verify"],
  ["test", "charts/Login.sm", "charts/Checkout.sm"],
  ["verify", "charts/Login.sm", "charts/Checkout.sm"],
];
const SAMPLE_CONFIG = `name: sample
sources: ["*.sm", charts/*.sm]
outputs:
  - { format: swift, sources: "*.sm" }
  - { format: kotlin, sources: "*.sm" }
  - { format: java, sources: "*.sm" }
  - { format: swift, sources: charts/*.sm, dir: charts, support: shared }
  - { format: kotlin, sources: charts/*.sm, dir: charts, support: shared }
`;
const SAVE_ON_EXIT = `const { scripts } = require(process.argv[1]);
  process.on("exit", () => scripts.forEach((script, path) => require("fs").writeFileSync(path, script.createCachedData())));`;

/** Leaves V8's compiled code beside each bundle, for src/cli/launch.ts. Whip works without it, only slower. */
export function saveCodeCaches() {
  const folder = mkdtempSync(join(tmpdir(), "whip-build-"));
  // In a git hook, these would point git at the repository being committed to.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_")),
  );
  const run = (command, args) => execFileSync(command, args, { cwd: folder, env, stdio: "pipe" });
  try {
    cpSync("examples/classic/login.sm", join(folder, "login.sm"));
    for (const path of ["login/Login.sm", "checkout/Checkout.sm"])
      cpSync(join("examples", path), join(folder, "charts", basename(path)));
    writeFileSync(join(folder, "whip.yml"), SAMPLE_CONFIG);
    writeFileSync(
      join(folder, "lamp.yml"),
      "name: Lamp\nstates: [A, B]\ntransitions:\n  A: { go: B }\n",
    );
    writeFileSync(join(folder, "run.cjs"), `process.argv.splice(1, 1);\n${SAVE_ON_EXIT}`);
    run("git", ["init"]);
    const settings = [
      "user.name=Whip",
      "user.email=whip@localhost",
      "commit.gpgSign=false",
      "core.hooksPath=none",
    ];
    const commit = () =>
      run("git", [
        ...settings.flatMap((each) => ["-c", each]),
        "commit",
        "--allow-empty",
        "-m",
        "Sample",
      ]);
    commit();
    for (const args of SAMPLE_RUNS) {
      run("git", ["add", "--all", "--force", "--", ":!.whip"]);
      if (args.includes("--committed")) commit();
      run(process.execPath, ["run.cjs", resolve("dist/whip.cjs"), ...args]);
    }
  } catch (thrown) {
    console.warn(`No code cache was made: ${thrown.message}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
