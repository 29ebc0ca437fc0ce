// Apart from discover.ts, so that a one-shot run need not load the YAML parser.
import { basename, join } from "node:path";
import { kindOf } from "../../support/file-system.js";
import { upward } from "../../support/paths.js";

export const CONFIG_NAME = "whip.yml";

/** The `whip.yml` in a folder or the nearest one above. Those in `.github/workflows` and `.gitlab` are pipelines. */
export function configAbove(cwd: string): string | undefined {
  return [...upward(cwd)]
    .filter((folder) => !/^(workflows|\.gitlab)$/.test(basename(folder)))
    .map((folder) => join(folder, CONFIG_NAME))
    .find((path) => kindOf(path) === "file");
}
