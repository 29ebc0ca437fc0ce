import { redact } from "../diagnostics/credentials.js";
import { failure, messageOf } from "../diagnostics/failure.js";

export interface GitResult {
  readonly ok: boolean;
  readonly stdout: Buffer;
  readonly stderr: string;
}

export interface RunOptions {
  readonly input?: string;
  /** Read the index that git named for this hook. True only for the repository being committed to. */
  readonly committing?: boolean;
  readonly abort?: AbortSignal;
}

/** What git sets for a hook, and what would point a call at the wrong repository or change what a path means. */
export const REPOSITORY_VARIABLE =
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|PREFIX|NAMESPACE|GRAFT_FILE|SHALLOW_FILE|CONFIG|CONFIG_PARAMETERS|\w+_PATHSPECS)$/;
/** A remote that says nothing for this long is taken as unreachable. */
const SILENCE_MS = 120_000;

/** Every git process starts here. A non-zero exit is a result, not an error. */
export async function runGit(
  folder: string,
  args: readonly string[],
  { input, committing, abort }: RunOptions = {},
): Promise<GitResult> {
  const { simpleGit } = await import("simple-git");
  const passed = Object.keys(process.env).filter(
    (name) => name.startsWith("GIT_") && !REPOSITORY_VARIABLE.test(name),
  );
  let result: GitResult | undefined;
  let cause = "";
  try {
    await simpleGit({
      baseDir: folder,
      abort,
      // The user's credentials and settings reach git as they would from a shell.
      allowEnvironment: [...passed, "SSH_ASKPASS", ...(committing ? ["GIT_INDEX_FILE"] : [])],
      allowConfig: ["*"],
      completion: { onClose: true, onExit: false },
      timeout: { block: SILENCE_MS },
      input: () => input,
      // simple-git takes a silent failure for success, and would decode the output as text.
      errors(thrown, { exitCode, stdOut, stdErr }) {
        if (exitCode < 0) return thrown;
        result = {
          ok: exitCode === 0,
          stdout: Buffer.concat(stdOut),
          stderr: redact(Buffer.concat(stdErr).toString()),
        };
        return undefined;
      },
    }).raw([...args]);
  } catch (thrown) {
    cause = messageOf(thrown).split("\n", 1).join("");
  }
  if (result) return result;
  throw failure(
    "git",
    `Cannot run git: ${redact(cause)}`,
    "Check that git is installed and on the PATH.",
  );
}

/** Git's own reason for failing, on one line. */
export function reasonOf({ stderr }: GitResult): string {
  const lines = stderr.split(/[\r\n]+/).filter((line) => line.trim() !== "");
  return (
    lines.find((line) => /^(fatal|error):/.test(line)) ??
    lines[0] ??
    "git gave no reason"
  ).replace(/^(fatal|error): |\.$/g, "");
}

/** The output of a command that must succeed. */
export async function gitOutput(
  folder: string,
  args: readonly string[],
  options?: RunOptions,
): Promise<Buffer> {
  const result = await runGit(folder, args, options);
  if (!result.ok)
    throw failure(
      "git",
      `git ${args[0] ?? ""} failed in ${folder}: ${reasonOf(result)}.`,
      "Mend that, and try again.",
    );
  return result.stdout;
}

/** The fields of a command's `-z` output. */
export function fieldsOf(output: Buffer): string[] {
  return output.toString().split("\0").slice(0, -1);
}
