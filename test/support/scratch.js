import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export function write(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export function read(...path) {
  return readFileSync(join(...path), "utf8");
}

export function edit(folder, path, from, to) {
  const text = read(folder, path);
  const edited = text.replace(from, to);
  if (edited === text) throw new Error(`${path} has no ${from}`);
  write(folder, { [path]: edited });
}

/** A folder outside the checkout, which is gone after the test. */
export function scratch(t, files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "whip-test-")));
  t.teardown(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return write(folder, files);
}

/** Every file's path, but for git's and Whip's own. */
export function filesIn(folder) {
  return readdirSync(folder, { recursive: true })
    .filter(
      (path) =>
        !/(^|\/)\.(git|whip)(\/|$)/.test(path) &&
        statSync(join(folder, path), { throwIfNoEntry: false })?.isFile(),
    )
    .sort();
}

export function contentsOf(folder) {
  return Object.fromEntries(filesIn(folder).map((path) => [path, read(folder, path)]));
}
