import type { ProblemCode } from "./codes.js";
import { type Diagnostic, error } from "./diagnostic.js";

/** Ends a command that cannot go on. It carries diagnostics, so it is reported like any other problem. */
export class Failure extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((diagnostic) => diagnostic.message).join("\n"));
  }
}

export function failure(code: ProblemCode, message: string, hint?: string): Failure {
  return new Failure([error(code, undefined, message, hint)]);
}

const SYSTEM_ERRORS: Readonly<Record<string, readonly [cause: string, hint: string]>> = {
  EACCES: ["permission is denied", "Check its permissions."],
  EPERM: ["the operation is not permitted", "Check its permissions."],
  EBUSY: [
    "another program has it open",
    "Close that program. If there is none, check the permissions.",
  ],
  EROFS: ["the disk is read-only", "Make it writable."],
  ENOSPC: ["the disk is full", "Free some space."],
  EDQUOT: ["the disk quota is used up", "Free some space."],
  ENOENT: ["it does not exist", "Check the path."],
  EISDIR: ["it is a folder", "Move it away, or name a file."],
  ENOTDIR: ["a part of the path is a file", "Move that file away."],
  EEXIST: ["a file is in the way", "Move that file away."],
  ELOOP: ["its symbolic links form a loop", "Mend the link."],
  ENAMETOOLONG: ["the name is too long", "Use a shorter name."],
  EMFILE: ["too many files are open", "Raise the limit with `ulimit -n`."],
};

/** The `code` of a system error, such as `ENOENT`. */
export function errorCode(thrown: unknown): string | undefined {
  return thrown instanceof Error && "code" in thrown && typeof thrown.code === "string"
    ? thrown.code
    : undefined;
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** Whatever was thrown, as diagnostics. `subject` names the file where the error does not. */
export function diagnosticsOf(thrown: unknown, subject?: string): readonly Diagnostic[] {
  if (thrown instanceof Failure) return thrown.diagnostics;
  const known = SYSTEM_ERRORS[errorCode(thrown) ?? ""];
  if (!known)
    return [
      error(
        "unexpected",
        undefined,
        messageOf(thrown),
        "If the cause is unclear, report this as a fault in Whip.",
      ),
    ];
  const path = subject ?? (thrown as { path?: string }).path ?? "a file";
  return [error("file-system", undefined, `Cannot use ${path}: ${known[0]}.`, known[1])];
}

/** Undefined where the work ends in a `Failure`. Any other error is a fault of Whip's, and is thrown on. */
export function unlessFailure<Result>(work: Promise<Result>): Promise<Result | undefined> {
  return work.catch((thrown: unknown) => {
    if (thrown instanceof Failure) return undefined;
    throw thrown;
  });
}
