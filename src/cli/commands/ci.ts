import { nearestProjectOrApp } from "../../project/config/select-project.js";
import { type Provider, writePipeline } from "../../project/setup/pipelines/write-pipeline.js";
import { displayPath } from "../../support/paths.js";
import { type Options, requestOf } from "../options.js";
import { report } from "../reporters/report.js";
import type { Terminal } from "../terminal.js";

export async function ciInit(
  terminal: Terminal,
  options: Options,
  provider: Provider,
): Promise<number> {
  const request = requestOf(options);
  const found = await nearestProjectOrApp(request);
  const { file, changed, backup, needsInclude } = writePipeline(
    provider,
    found,
    request,
    options.force === true,
  );
  const next = needsInclude
    ? "Add `include: .gitlab/whip.yml` to .gitlab-ci.yml, and commit both."
    : "Commit it. For private repositories, it shows where a token goes.";
  return report(terminal, options, {
    notes: backup === undefined ? [] : [`The earlier one is now ${displayPath(backup)}.`],
    summary: `${changed ? "Wrote" : "Nothing to change in"} ${displayPath(file)}. ${next}`,
  });
}
