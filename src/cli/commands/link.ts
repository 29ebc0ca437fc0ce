import { dirname, resolve } from "node:path";
import { Failure, failure } from "../../diagnostics/failure.js";
import { writeLink } from "../../project/config/links.js";
import { loadConfig, unknownCheckout } from "../../project/config/project.js";
import { selectProject } from "../../project/config/select-project.js";
import { WorkingTree } from "../../project/files/working-tree.js";
import { kindOf } from "../../support/file-system.js";
import { type Options, requestOf } from "../options.js";
import { report } from "../reporters/report.js";
import type { Terminal } from "../terminal.js";

export async function link(
  terminal: Terminal,
  options: Options,
  name: string,
  path: string | undefined,
): Promise<number> {
  if ((path === undefined) === !options.skip)
    throw failure(
      "usage",
      "A link takes either a path or --skip.",
      `For example: whip link ${name} ../app`,
    );
  const files = new WorkingTree();
  const { configPath } = await selectProject(requestOf(options));
  const names = Object.keys((await loadConfig(files, configPath)).values.checkouts ?? {});
  if (!names.includes(name)) throw new Failure([unknownCheckout(name, names)]);
  if (path !== undefined && kindOf(path) !== "folder")
    throw failure(
      "missing-checkout",
      `${path} is not a folder.`,
      "Check the app out first: Whip never creates a checkout.",
    );
  writeLink(
    dirname(configPath),
    name,
    path === undefined ? { skip: true } : { path: resolve(path) },
  );
  return report(terminal, options, {
    summary: `On this computer, ${name} is ${path === undefined ? "skipped" : `at ${resolve(path)}`}.`,
  });
}
