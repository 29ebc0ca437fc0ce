import { basename, resolve } from "node:path";
import { FORMATS, type FormatTargets, isFormat, targetFor } from "../../compiler/registry.js";
import type { TemplateFile } from "../../compiler/template/index.js";
import { type Span, error } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { listOf } from "../../diagnostics/wording.js";
import { relativePathInside } from "../../support/paths.js";
import { MAX_BYTES, tooLarge } from "../../syntax/limits.js";
import type { Files } from "../files/working-tree.js";

export interface LoadedFormat {
  readonly target: FormatTargets;
  /** Present for a user's template. */
  readonly template?: {
    readonly folder: string;
    readonly folders: readonly string[];
    readonly files: readonly TemplateFile[];
  };
}

/** What git, editors and file managers leave in a folder. */
const LITTER =
  /^(\.git|\.DS_Store|Thumbs\.db|4913|\.#.*|\._.*|#.*#|\..*\.sw[a-px]|.*~|.*___jb_(tmp|old)___)$/;

export function isLitter(path: string): boolean {
  return LITTER.test(basename(path));
}

/** The folder that a format names, unless it is built in. */
export function templateFolder(format: string, root: string): string | undefined {
  return isFormat(format) ? undefined : resolve(root, format);
}

function sameFiles(a: readonly TemplateFile[], b: readonly TemplateFile[]): boolean {
  return (
    a.length === b.length &&
    a.every(
      ({ path, executable, content }, index) =>
        b[index]?.path === path &&
        b[index].executable === executable &&
        Buffer.compare(b[index].content, content) === 0,
    )
  );
}

/** A template that has not changed keeps the target of `previous`, so that what it rendered stays valid. */
export async function loadFormat(
  files: Files,
  root: string,
  format: { readonly name: string; readonly span?: Span },
  previous?: LoadedFormat,
): Promise<LoadedFormat> {
  const { name, span } = format;
  if (isFormat(name)) return { target: targetFor(name) };
  const folder = resolve(root, name);
  const found = await (
    await import("../config/glob.js")
  ).walk(files, folder, (path) => !isLitter(path));
  const paths = found.files.filter((path) => !isLitter(path));
  const contents = await files.read(paths, { limit: MAX_BYTES });
  const read = paths.flatMap((path, index): TemplateFile[] => {
    const file = contents[index];
    if (file && file.content.length > MAX_BYTES) throw new Failure([tooLarge(files.show(path))]);
    return file
      ? [
          {
            path: relativePathInside(folder, path) ?? "",
            shownPath: files.show(path),
            content: file.content,
            executable: file.executable,
          },
        ]
      : [];
  });
  if (read.length === 0) {
    throw new Failure([
      error(
        "unknown-format",
        span,
        `${name} is neither a format nor a folder with templates.`,
        didYouMean(name, FORMATS) ?? `The formats are ${listOf(FORMATS, "and")}.`,
      ),
    ]);
  }
  const unchanged = previous?.template && sameFiles(previous.template.files, read);
  const target = unchanged
    ? previous.target
    : (await import("../../compiler/template/index.js")).templateTarget(read);
  return { target, template: { folder, folders: found.folders, files: read } };
}
