import { failure } from "../../diagnostics/failure.js";
import { count } from "../../diagnostics/wording.js";
import { check as checkDrift } from "../../project/check/index.js";
import { kindOf } from "../../support/file-system.js";
import { type Options, requestOf } from "../options.js";
import { report } from "../reporters/report.js";
import { tuneForShortRun } from "../short-run.js";
import type { Terminal } from "../terminal.js";

export async function check(terminal: Terminal, options: Options): Promise<number> {
  const { staged, committed, base, fetch, branch, hook } = options;
  if (staged && committed)
    throw failure(
      "usage",
      "--staged and --committed name two different things to check.",
      "Keep one of them.",
    );
  if (branch !== undefined && !fetch)
    throw failure("usage", "--branch says what --fetch takes.", "Add --fetch.");
  // Git runs a hook at the top. Paths in messages and remedies are for the folder that the user is in.
  const { GIT_PREFIX } = process.env;
  if (
    hook !== undefined &&
    options.config === undefined &&
    GIT_PREFIX &&
    kindOf(GIT_PREFIX) === "folder"
  )
    process.chdir(GIT_PREFIX);
  const form = staged ? "staged" : committed ? "committed" : "working";
  const result = await checkDrift({
    ...requestOf(options),
    form,
    base,
    fetch,
    branch,
    hook,
    hookConfigs: hook === undefined ? [] : (process.env.WHIP_CONFIGS?.match(/.+/g) ?? []),
    beforeLongPlan: tuneForShortRun,
  });
  // A hook says nothing on a commit that is not Whip's business.
  if (hook !== undefined && result.unrelated) return 0;
  const scope =
    result.drift.length > 0 ? "from this change" : `in ${count(result.checked, "generated file")}`;
  return report(terminal, options, {
    ...result,
    summary: result.checked + result.drift.length > 0 ? `No drift ${scope}.` : "",
  });
}
