// simple-git-hooks takes one command for each hook, and copies it into the hook's script. Whip makes
// that copy itself: running the tool would also delete every hook that its config does not name.
import { dirname, join } from "node:path";
import { isRecord } from "../../../../support/json.js";
import { valueAt } from "../../editing/config-values.js";
import { JSON_SYNTAX, withChangedString, withoutMember } from "../../editing/json-syntax.js";
import { Obstacle, editedOrRefused } from "../../editing/uneditable.js";
import { TOP_RUNNER, callsCheck, shareRunner, unshareRunner } from "../runner.js";
import { CHECKING_HOOKS, type Site, hookText } from "../site.js";
import { REMOVE_BY_HAND, checkCommand, readConfigFile, withoutComments } from "./config-entries.js";
import { type Manager, turnedOffBy } from "./manager.js";

const NAME = "simple-git-hooks";
/** In the order in which the tool looks for them. After these it reads its key in package.json. */
const CONFIGS = [
  ...[`.${NAME}`, NAME].flatMap((name) => ["cjs", "js", "mjs"].map((kind) => `${name}.${kind}`)),
  `.${NAME}.json`,
  `${NAME}.json`,
];
/** What the tool writes before the command. */
const PRELUDE = /^#!.*\n(\n?if \[ .*SIMPLE_GIT_HOOKS[^]*?\nfi\n)*\n?/;

/** `newline` is how a line end is written where the command stands. */
function withCheck(command: string, hook: string, newline: string): string {
  if (command.includes(TOP_RUNNER)) return command;
  if (command === "") return checkCommand(hook);
  // In brackets, a command cannot end the script, change its folder or hide the rest in a comment.
  const isSimple = !/[;|#(\n\\]|(?<!&)&(?!&)|\b(cd|pushd|exit|exec|source)\b|(^|\s)\. /.test(
    command,
  );
  return `${isSimple ? command : `( ${command}${newline})`} && ${checkCommand(hook)}`;
}

function withoutCheck(command: string, hook: string, newline: string): string {
  const check = checkCommand(hook);
  if (command === check) return "";
  const closing = `${newline}) && ${check}`;
  return command.startsWith("( ") && command.endsWith(closing)
    ? command.slice(2, -closing.length)
    : command.replace(` && ${check}`, "").replace(`${check} && `, "");
}

interface Config {
  readonly file: string;
  /** Where the hooks are in it. */
  readonly path: readonly string[];
}

function configBeside({ draft }: Site, packageFile: string): Config | undefined {
  const folder = dirname(packageFile);
  const own = CONFIGS.map((name) => join(folder, name)).find((path) => draft.has(path));
  if (own !== undefined) return { file: own, path: [] };
  return draft.text(packageFile)?.match(/"simple-git-hooks"\s*:\s*\{/)
    ? { file: packageFile, path: [NAME] }
    : undefined;
}

function hooksOf(text: string, { file, path }: Config): Record<string, unknown> {
  if (!file.endsWith(".json")) throw new Obstacle("it is a program");
  const hooks = valueAt(JSON_SYNTAX.read(text), path);
  return isRecord(hooks) ? hooks : {};
}

export function findSimpleGitHooks(
  site: Site,
  packageFiles: readonly string[],
): Manager | undefined {
  const { draft, root, folder } = site;
  const config = packageFiles.map((each) => configBeside(site, each)).find(Boolean);
  if (!config) return undefined;
  const { file, path } = config;
  const runner = join(root, TOP_RUNNER);
  const runs = (hook: string): boolean => {
    const command = valueAt(readConfigFile(draft, file), [...path, hook]);
    const script = hookText(site, hook);
    return script.includes("SIMPLE_GIT_HOOKS") || script === `#!/bin/sh\n${String(command)}`;
  };
  const changeScripts = (hooks: readonly string[], change: typeof withCheck): void => {
    for (const hook of hooks) {
      const script = hookText(site, hook);
      const [prelude = ""] = PRELUDE.exec(script) ?? [];
      const command = change(script.slice(prelude.length), hook, "\n");
      if (command === "") draft.remove(join(folder, hook));
      else draft.write(join(folder, hook), prelude + command);
    }
  };
  /** With `preserveUnused`, another tool's hook lives on only while the config does not name it. */
  const isPreserved = ({ preserveUnused }: Record<string, unknown>, hook: string): boolean =>
    (preserveUnused === true || [preserveUnused].flat().includes(hook)) &&
    draft.has(join(folder, hook)) &&
    !runs(hook);
  const addCheck = (text: string, hook: string): string => {
    if (withoutComments(text).includes(`${TOP_RUNNER} check ${hook}`)) return text;
    const hooks = hooksOf(text, config);
    if (hook in hooks)
      return withChangedString(text, [...path, hook], (command) => withCheck(command, hook, "\\n"));
    return isPreserved(hooks, hook)
      ? text
      : JSON_SYNTAX.add(text, path, { [hook]: checkCommand(hook) });
  };
  const removeCheck = (text: string, hook: string): string => {
    if (!withoutComments(text).includes(`${TOP_RUNNER} check ${hook}`)) return text;
    const edited =
      hooksOf(text, config)[hook] === checkCommand(hook)
        ? withoutMember(text, [...path, hook])
        : withChangedString(text, [...path, hook], (command) => withoutCheck(command, hook, "\\n"));
    if (!edited.includes(`${TOP_RUNNER} check ${hook}`)) return edited;
    throw new Obstacle("it calls Whip in a way of its own", text.indexOf(TOP_RUNNER));
  };
  return {
    name: NAME,
    setUp: `npx ${NAME}`,
    runner,
    caller: join(folder, "pre-commit"),
    runs,
    join() {
      const running = CHECKING_HOOKS.filter(runs);
      const byHand = {
        advice:
          "Add the lines below yourself, with && after any command that a hook has. Then run `whip hooks install` again.",
        lines: CHECKING_HOOKS.map((hook) => `"${hook}": "${checkCommand(hook)}",`),
      };
      const text = draft.text(file) ?? "";
      draft.write(
        file,
        editedOrRefused(file, text, byHand, () => CHECKING_HOOKS.reduce(addCheck, text)),
      );
      changeScripts(running, withCheck);
      shareRunner(draft, runner);
    },
    leave() {
      const running = CHECKING_HOOKS.filter(runs);
      const text = draft.text(file) ?? "";
      draft.write(
        file,
        editedOrRefused(file, text, { advice: REMOVE_BY_HAND }, () =>
          CHECKING_HOOKS.reduceRight(removeCheck, text),
        ),
      );
      changeScripts(running, withoutCheck);
      unshareRunner(draft, runner);
    },
    gap() {
      if (process.env.SKIP_SIMPLE_GIT_HOOKS === "1") return turnedOffBy("SKIP_SIMPLE_GIT_HOOKS");
      return callsCheck(hookText(site, "pre-commit"))
        ? undefined
        : { reason: `${NAME} has written a hook without the check` };
    },
  };
}
