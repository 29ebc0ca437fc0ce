// The binary holds the npm package as an archive, and reads its own files from that.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseTar } from "nanotar";
import type { Installation } from "./installation.js";
import archivePath from "./package.tar";

/** Where this variable is set, the binary runs husky and not Whip. */
export const AS_HUSKY = "WHIP_AS_HUSKY";

let files: Map<string, Uint8Array | undefined> | undefined;

function shippedFile(path: string): Buffer {
  files ??= new Map(parseTar(readFileSync(archivePath)).map(({ name, data }) => [name, data]));
  const data = files.get(`package/${path}`);
  if (!data) throw new Error(`The binary holds no ${path}.`);
  return Buffer.from(data);
}

/** Husky copies a file that lies beside it, so it runs from a real folder. */
export function runHusky(): void {
  const { createRequire } = process.getBuiltinModule("node:module");
  const folder = mkdtempSync(join(process.getBuiltinModule("node:os").tmpdir(), "whip-husky-"));
  try {
    for (const [name, text] of Object.entries(WHIP_HUSKY_FILES))
      writeFileSync(join(folder, name), text);
    createRequire(process.execPath)(join(folder, "bin.js"));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const installation: Installation = {
  builtFile: (path) => shippedFile(`dist/${path}`),
  shippedFile,
  archive: () => Promise.resolve(readFileSync(archivePath)),
  entry: () => ({ file: process.execPath }),
  // The first two arguments are the runtime's name, and a path inside the binary.
  relaunch: () => ({ program: process.execPath, args: process.argv.slice(2) }),
  husky: () => ({
    program: process.execPath,
    args: [],
    env: { [AS_HUSKY]: "1" },
    packageJson: WHIP_HUSKY_FILES["package.json"] ?? "",
  }),
  setV8Flag: () => undefined,
};
