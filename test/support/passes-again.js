import { join } from "node:path";
import { run } from "./run.js";
import { ROOT } from "./scratch.js";

/** Runs other test files once more, with other variables or another Node. */
export async function passesAgain(t, paths, env, node = process.execPath) {
  const ava = join(ROOT, "node_modules/ava/entrypoints/cli.mjs");
  const { code, all } = await run(ROOT, node, [ava, "--tap", ...paths], env);
  t.is(code, 0, all.replace(/^ok .*\n/gm, "").slice(0, 6000));
  t.regex(all, /^# pass [1-9]/m);
}
