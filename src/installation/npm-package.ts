import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Installation } from "./installation.js";

export const installation: Installation = {
  builtFile: (path) => readFileSync(join(WHIP_DIST, path)),
  shippedFile: (path) => readFileSync(join(WHIP_DIST, "..", path)),
  archive: async () => (await import("./archive.js")).archiveOfPackage(join(WHIP_DIST, "..")),
  entry: () => ({ file: join(WHIP_DIST, "whip.cjs"), node: process.execPath }),
  relaunch: () => ({
    program: process.execPath,
    args: [...process.execArgv, ...process.argv.slice(1)],
  }),
  husky() {
    const { createRequire } = process.getBuiltinModule("node:module");
    const folder = dirname(createRequire(join(WHIP_DIST, "whip.cjs")).resolve("husky"));
    return {
      program: process.execPath,
      args: [join(folder, "bin.js")],
      packageJson: readFileSync(join(folder, "package.json"), "utf8"),
    };
  },
  setV8Flag: (flag) => process.getBuiltinModule("node:v8").setFlagsFromString(flag),
};
