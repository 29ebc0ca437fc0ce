import { existsSync, readdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ENV } from "./run.js";
import { scratch } from "./scratch.js";

/** A folder to use as the PATH. It has every program but Node's own, and Whip. */
export function pathWithoutNode(t) {
  const bin = scratch(t);
  const taken = new Set(["node", "nodejs", "npm", "npx", "whip"]);
  for (const folder of ENV.PATH.split(delimiter).filter(existsSync)) {
    for (const name of readdirSync(folder).filter((each) => !taken.has(each))) {
      taken.add(name);
      symlinkSync(join(folder, name), join(bin, name));
    }
  }
  return bin;
}
