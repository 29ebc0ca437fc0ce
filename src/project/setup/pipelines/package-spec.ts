import { redact } from "../../../diagnostics/credentials.js";
import { failure } from "../../../diagnostics/failure.js";

const NAME = "whip-sm";

function inNpmsForm(given: string): string {
  if (/^([v^~=]?\d[^/:]*|latest|next)$/.test(given) && !given.endsWith(".tgz"))
    return `${NAME}@${given}`;
  if (/^[\w.-]+@[\w.-]+:/.test(given) && !given.startsWith(`${NAME}@`))
    return `git+ssh://${given.replace(/:\/?/, "/")}`;
  // Npm takes any other URL for a tarball's.
  if (/^(https?|ssh|file):\/\//.test(given) && !/\.(tgz|tar\.gz)$/.test(given))
    return `git+${given}`;
  // And it takes `folder/file` for a repository on GitHub.
  return /^\w[^:]*\.tgz$|^\.\w[^:]*\.tgz$/.test(given) ? `./${given}` : given;
}

/** What `--package` was given, as npm takes it: a version, a git URL, or any other spec of npm's. */
export function packageSpecOf(given: string): string {
  if (redact(given) !== given)
    throw failure(
      "usage",
      "--package has credentials in it, and the pipeline would show them to everyone.",
      "Leave them out. The pipeline's comments say where a token goes.",
    );
  // It stands in double quotes in a shell script.
  if (!/^[\w@./^~=][\w@:/.#+~^=%-]*$/.test(given))
    throw failure(
      "usage",
      `--package takes a version or a git URL, not ${JSON.stringify(given)}.`,
      "For example: --package 1.2.3, or --package https://example.com/tools/whip.git#v1.2.3",
    );
  if (/^whip(@[^:]*)?$/.test(given))
    throw failure(
      "usage",
      "The npm package whip is someone else's.",
      `This one is called ${NAME}.`,
    );
  return inNpmsForm(given);
}
