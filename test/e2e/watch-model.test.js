// Random edits under a running watcher. Whenever it goes quiet, the checkouts equal a fresh `generate`,
// but for an app in a repository after git has moved either side. Here ios is in none.
import { cpSync, existsSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import test from "ava";
import { flow } from "../support/machines.js";
import { seeded } from "../support/random.js";
import { git, mustWhip } from "../support/run.js";
import { contentsOf, scratch, write } from "../support/scratch.js";
import { commitAll, repositories } from "../support/shop.js";
import { watch } from "../support/watcher.js";

const FOREIGN = {
  "ios/App.swift": "app",
  "ios/Flows/Mine.swift": "mine",
  "android/App.kt": "app",
  "android/src/Mine.kt": "mine",
};

async function freshlyGenerated(t, flows) {
  const top = scratch(t, FOREIGN);
  for (const name of ["whip.yml", "machines"])
    cpSync(join(flows, name), join(top, "flows", name), { recursive: true });
  await mustWhip(join(top, "flows"), "generate");
  return ["ios", "android"].map((name) => contentsOf(join(top, name)));
}

for (const seed of [1, 2, 3]) {
  test(`seed ${seed}`, async (t) => {
    const { pick, below, chance } = seeded(seed);
    const { flows, ios, android } = await repositories(t, FOREIGN);
    rmSync(join(ios, ".git"), { recursive: true });
    const watcher = await watch(t, flows);
    let hasGitMoved = false;
    const machines = join(flows, "machines");
    const some = () => pick(readdirSync(machines));
    const fresh = () => `m${below(1000)}.sm`;
    const valid = () => flow(`M${below(1000)}`, `e${below(1000)}`);
    const switchBranch = async (folder) => {
      hasGitMoved = true;
      await commitAll(folder);
      const branch = `b${below(3)}`;
      await git(
        folder,
        "switch",
        "-q",
        ...((await git(folder, "branch", "--list", branch)) ? [] : ["-c"]),
        branch,
      );
    };
    const moves = [
      () => write(machines, { [some()]: valid() }),
      () => write(machines, { [some()]: valid() }),
      () => write(machines, { [fresh()]: valid() }),
      () => write(machines, { [some()]: valid().slice(0, below(50)) }),
      () => renameSync(join(machines, some()), join(machines, fresh())),
      () => readdirSync(machines).length > 1 && rmSync(join(machines, some())),
      () => rmSync(join(ios, "Flows", some().replace(".sm", ".swift")), { force: true }),
      () => switchBranch(flows),
      // Giving way to the watcher for a moment varies how the moves and its rounds interleave.
      () => git(flows, "--version"),
    ];

    for (let burst = 0; burst < 12; burst++) {
      for (let count = 1 + below(8); count > 0; count--) await pick(moves)();
      for (const [name, text] of Object.entries(contentsOf(machines)))
        if (!text.endsWith("}\n%%\n")) write(machines, { [name]: valid() });
      const expected = await freshlyGenerated(t, flows);
      const isInStep = () => isDeepStrictEqual([contentsOf(ios), contentsOf(android)], expected);
      const catchUp = async () => {
        const isHeld = async () =>
          /android: held \((?!git holds)/.test(await mustWhip(flows, "status"));
        await watcher.until(() => isDeepStrictEqual(contentsOf(ios), expected[0]));
        await watcher.until(async () => isInStep() || (hasGitMoved && (await isHeld())));
        if (!isInStep()) await mustWhip(flows, "generate");
        await watcher.until(async () => isInStep() && !(await isHeld()));
        hasGitMoved = false;
      };
      await catchUp();

      if (!chance(40)) continue;
      await switchBranch(android);
      await catchUp();
    }
    t.false(existsSync(join(flows, ".whip/backups")));
  });
}
