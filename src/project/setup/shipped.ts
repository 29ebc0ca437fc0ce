import { readFileSync } from "node:fs";
import { join } from "node:path";

/** A file of the package's `hooks` or `ci` folder. A shell does not take CRLF. */
export function shipped(folder: "hooks" | "ci", name: string): string {
  return readFileSync(join(WHIP_DIST, "..", folder, name), "utf8").replaceAll("\r\n", "\n");
}
