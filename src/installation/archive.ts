import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { createTar } from "nanotar";
import { kindOf } from "../support/file-system.js";
import { toPosix } from "../support/paths.js";

/** The package at `root` as a tar archive. One Whip gives the same bytes wherever and whenever it is packed. */
export function archiveOfPackage(root: string): Buffer {
  const below = (folder: string): string[] =>
    readdirSync(join(root, folder), { recursive: true, encoding: "utf8" }).map((path) =>
      toPosix(join(folder, path)),
    );
  const paths = ["package.json", "README.md", "LICENSE", ...["dist", "hooks", "ci"].flatMap(below)]
    // A code cache suits one version of Node on one kind of computer.
    .filter((path) => kindOf(join(root, path)) === "file" && !path.endsWith(".cache"))
    .sort();
  const files = paths.map((path) => {
    const data = readFileSync(join(root, path));
    const mode = data.subarray(0, 2).toString() === "#!" ? "755" : "644";
    return { name: `package/${path}`, data, attrs: { mode } };
  });
  // Two empty blocks end an archive, and nanotar leaves them out where the last file fills its record.
  const end = Buffer.alloc(1024);
  return Buffer.concat([
    createTar(files, { attrs: { mtime: Date.UTC(2000, 0), uid: 0, gid: 0 } }),
    end,
  ]);
}
