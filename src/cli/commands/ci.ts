import { listOf } from "../../diagnostics/wording.js";
import { nearestProjectOrApp } from "../../project/config/select-project.js";
import { INCLUDED_PIPELINE } from "../../project/setup/pipelines/gitlab-placement.js";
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
  const { file, changed, backups, needsInclude } = await writePipeline(
    await nearestProjectOrApp(request),
    request,
    { provider, force: options.force === true, packageSpec: options.package },
  );
  const include = `Add \`include: ${INCLUDED_PIPELINE}\` to .gitlab-ci.yml, or that path to its includes.`;
  const sentences = [
    changed.length > 0
      ? `Wrote ${displayPath(file)}.`
      : `Nothing to change in ${displayPath(file)}.`,
    ...(needsInclude ? [include] : []),
    ...(changed.length > 0 ? [`Commit ${listOf(changed.map(displayPath).sort(), "and")}.`] : []),
    "For private repositories, its comments show where a token goes.",
  ];
  return report(terminal, options, {
    notes: backups.map((backup) => `The earlier one is now ${displayPath(backup)}.`),
    summary: sentences.join(" "),
  });
}
