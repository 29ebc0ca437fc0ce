import { redact } from "../diagnostics/credentials.js";
import { error } from "../diagnostics/diagnostic.js";
import { Failure, failure, messageOf } from "../diagnostics/failure.js";

export interface GitResult {
  readonly exitCode: number;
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
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|PREFIX|NAMESPACE|GRAFT_FILE|SHALLOW_FILE|CONFIG|\w+_PATHSPECS)$/;
/** A remote that says nothing for this long is taken as unreachable. */
const SILENCE_MS = 120_000;

/** Git itself could not be started, as where it is not installed. */
class GitUnavailable extends Failure {}

/** The answer, or undefined on a computer without git. A refusal of git's is still thrown. */
export function unlessGitIsMissing<Answer>(asking: Promise<Answer>): Promise<Answer | undefined> {
  return asking.catch((thrown: unknown) => {
    if (thrown instanceof GitUnavailable) return undefined;
    throw thrown;
  });
}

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
      // What `git -c` was given for a commit holds for the git that its hook runs too.
      unsafe: { allowUnsafeConfigEnvCount: true },
      completion: { onClose: true, onExit: false },
      timeout: { block: SILENCE_MS },
      input: () => input,
      // simple-git takes a silent failure for success, and would decode the output as text.
      errors(thrown, { exitCode, stdOut, stdErr }) {
        if (exitCode < 0) return thrown;
        result = {
          exitCode,
          stdout: Buffer.concat(stdOut.splice(0)),
          stderr: redact(Buffer.concat(stdErr).toString()),
        };
        return undefined;
      },
    })
      // simple-git waits 50 ms for more after a process that printed nothing. An empty chunk ends that wait.
      .outputHandler((_, stdout) => stdout.once("end", () => stdout.emit("data", Buffer.alloc(0))))
      .raw([...args]);
  } catch (thrown) {
    cause = messageOf(thrown).split("\n", 1).join("");
  }
  if (result) return result;
  throw new GitUnavailable([
    error(
      "git",
      undefined,
      `Cannot run git: ${redact(cause)}`,
      "Check that git is installed and on the PATH.",
    ),
  ]);
}

/** Git's own reason for failing, on one line. */
export function reasonOf({ stderr }: GitResult): string {
  const lines = stderr.split(/[\r\n]+/).filter((line) => line.trim() !== "");
  const at = Math.max(
    0,
    lines.findIndex((line) => /^(fatal|error):/.test(line)),
  );
  const [first = "git gave no reason", next = ""] = lines.slice(at);
  return (first.endsWith(":") ? `${first} ${next.trim()}` : first).replace(
    /^(fatal|error): |\.$/g,
    "",
  );
}

function refusal(folder: string, args: readonly string[], result: GitResult): Failure {
  // For a repository of another user's, git prints the command that makes it trust that one.
  const command = /^\t(git config .*)$/m.exec(result.stderr)?.[1];
  return failure(
    "git",
    `git ${args[0] ?? ""} failed in ${folder}: ${reasonOf(result)}.`,
    command === undefined ? "Mend that, and try again." : `If you trust it, run \`${command}\`.`,
  );
}

/** The output of a command that must succeed. */
export async function gitOutput(
  folder: string,
  args: readonly string[],
  options?: RunOptions,
): Promise<Buffer> {
  const result = await runGit(folder, args, options);
  if (result.exitCode !== 0) throw refusal(folder, args, result);
  return result.stdout;
}

/** The same for a command whose exit code 1 means "no" or "none": that gives undefined. */
export async function gitAnswer(
  folder: string,
  args: readonly string[],
  options?: RunOptions,
): Promise<Buffer | undefined> {
  const result = await runGit(folder, args, options);
  if (result.exitCode !== 0 && result.exitCode !== 1) throw refusal(folder, args, result);
  return result.exitCode === 0 ? result.stdout : undefined;
}

/** The lines of a command's output. */
export function linesOf(output: Buffer | undefined): string[] {
  return output?.toString().split("\n").slice(0, -1) ?? [];
}

/** The fields of a command's `-z` output. */
export function fieldsOf(output: Buffer | undefined): string[] {
  return output?.toString().split("\0").slice(0, -1) ?? [];
}
