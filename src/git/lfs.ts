// For a file in Git LFS, git stores a pointer: a few lines with the content's SHA-256.
import { readFileSync, statSync } from "node:fs";
import { failure } from "../diagnostics/failure.js";
import { digestOf } from "../support/digest.js";
import { ifPresent } from "../support/file-system.js";
import { relativePathInside } from "../support/paths.js";
import { reasonOf, runGit } from "./run.js";

const POINTER =
  /^version https:\/\/git-lfs\.github\.com\/spec\/v1\r?\n(?:ext-.*\r?\n)*oid sha256:([\da-f]{64})\r?\nsize (\d+)\r?\n$/;
const LONGEST_POINTER = 1024;

export function isLfsPointer(content: Buffer): boolean {
  return content.length < LONGEST_POINTER && POINTER.test(content.toString("latin1"));
}

/** What a pointer stands for. `file` is where the pointer is, as an absolute path. */
export async function contentBehind(root: string, file: string, pointer: Buffer): Promise<Buffer> {
  const [, hash, size] = POINTER.exec(pointer.toString("latin1")) ?? [];
  const isContent = (bytes: Buffer): boolean => digestOf("sha256", bytes) === hash;
  // The working tree nearly always has it, which saves a process for each file.
  const local = ifPresent(() =>
    statSync(file).size === Number(size) ? readFileSync(file) : undefined,
  );
  if (local && isContent(local)) return local;

  const path = relativePathInside(root, file) ?? "";
  const result = await runGit(root, ["lfs", "smudge", `./${path}`], { input: pointer.toString() });
  if (isContent(result.stdout)) return result.stdout;
  throw failure(
    "git",
    `${path} is in Git LFS, and its content cannot be read${result.exitCode === 0 ? "" : `: ${reasonOf(result)}`}.`,
    "Install Git LFS, and run `git lfs pull`.",
  );
}
