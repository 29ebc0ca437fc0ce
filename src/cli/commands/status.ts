import { dirname } from "node:path";
import { selectProject } from "../../project/config/select-project.js";
import { readSummary, runningWatcher, stopWatcher } from "../../watch/daemon.js";
import { type Options, requestOf } from "../options.js";
import { JSON_VERSION } from "../reporters/json.js";
import { report } from "../reporters/report.js";
import type { Terminal } from "../terminal.js";

async function rootOf(options: Options): Promise<string> {
  return dirname((await selectProject(requestOf(options))).configPath);
}

export async function status({ out }: Terminal, options: Options): Promise<number> {
  const root = await rootOf(options);
  const pid = runningWatcher(root);
  if (options.reporter === "json")
    out.write(`${JSON.stringify({ version: JSON_VERSION, running: pid !== undefined, pid })}\n`);
  else
    out.write(
      pid === undefined
        ? "No watcher is running. Start one with `whip watch`.\n"
        : `A watcher is running, as process ${pid}.\n${readSummary(root)}`,
    );
  return pid === undefined ? 1 : 0;
}

export async function stop(terminal: Terminal, options: Options): Promise<number> {
  const pid = await stopWatcher(await rootOf(options));
  return report(terminal, options, {
    summary: pid === undefined ? "No watcher is running." : `Stopped the watcher, process ${pid}.`,
  });
}
