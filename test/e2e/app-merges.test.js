// Two branches of an app each bring generated files, and git merges them.
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { flow } from "../support/machines.js";
import { ended, git, mustWhip, run, whip } from "../support/run.js";
import { read, write } from "../support/scratch.js";
import { commit, commitAll, repositories } from "../support/shop.js";

const chart = (first, last) => ({
  "machines/talk.sm": `%chart Talk\naction say(t: String)\nstate A { go B { say("${first}") } }\nstate M { x A {} }\nstate B { m M {} back A { say("${last}") } }\n`,
});

/** Leaves ios in a merge whose manifest conflicts, with the sources on their side of it. */
async function inConflict(t, base, mine, theirs) {
  const { flows, ios } = await repositories(t);
  const commitBoth = async (files) => {
    await mustWhip(write(flows, files), "generate", "--only", "ios");
    for (const folder of [flows, ios]) await commitAll(folder);
  };
  await commitBoth(base);
  for (const folder of [flows, ios]) await git(folder, "switch", "-qc", "theirs");
  await commitBoth(theirs);
  for (const folder of [flows, ios]) await git(folder, "switch", "-q", "main");
  await commitBoth(mine);
  await mustWhip(ios, "hooks", "install");
  ended(t, await run(ios, "git", ["merge", "theirs"]), 1, /CONFLICT.*shop\.whip\.lock/);
  return { flows, ios };
}

test("the advice on a manifest's conflict is about the merge, and keeps both sides' work", async (t) => {
  const { flows, ios } = await inConflict(
    t,
    chart("a", "b"),
    chart("mine", "b"),
    chart("a", "theirs"),
  );
  ended(t, await whip(ios, "check"), 2, /once the sources have both sides' changes/);

  await git(ios, "checkout", "--ours", "shop.whip.lock");
  await git(ios, "add", "-A");
  const refused = await commit(ios);
  ended(t, refused, 1, /Git has merged generated files from two branches/);
  t.notRegex(refused.all, /formatter|git restore/);
  ended(t, await whip(flows, "generate", "--only", "ios"), 2, /undoes-commit.*Talk\.swift/);

  await git(flows, "merge", "-q", "theirs");
  await mustWhip(flows, "generate", "--only", "ios", "--strict");
  await git(ios, "add", "-A");
  ended(t, await commit(ios), 0);
  for (const word of ["mine", "theirs"])
    t.true(read(ios, "Flows/Talk.swift").includes(`"${word}"`));
});

test("a file that one side's manifest leaves unlisted is named in the merge, and in later checks", async (t) => {
  const [mine, theirs] = ["Ship", "Pay"].map((name) => ({ [`machines/n${name}.sm`]: flow(name) }));
  const { ios } = await inConflict(t, {}, mine, theirs);
  await git(ios, "checkout", "--ours", "shop.whip.lock");
  await git(ios, "add", "-A");
  const stray = /stray-output: Whip generated Flows\/nPay\.swift/;
  ended(t, await commit(ios), 0, stray);
  appendFileSync(join(ios, "Flows/nPay.swift"), "// by hand\n");
  await commitAll(ios);
  ended(t, await whip(ios, "check", "--committed"), 0, stray);
  ended(t, await whip(ios, "check", "--committed", "--strict"), 2, stray);
});
