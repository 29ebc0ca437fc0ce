// What the managers have in common that take the check as an entry of a config file.
import { extname } from "node:path";
import { isRecord } from "../../../../support/json.js";
import { displayPath } from "../../../../support/paths.js";
import {
  type Addition,
  type ConfigSyntax,
  type Ownership,
  valueWith,
} from "../../editing/config-values.js";
import type { Draft } from "../../editing/draft.js";
import { JSON_SYNTAX } from "../../editing/json-syntax.js";
import { Obstacle, editedOrRefused } from "../../editing/uneditable.js";
import { YAML_SYNTAX } from "../../editing/yaml-syntax.js";
import { TOP_RUNNER, namesRunner } from "../runner.js";
import type { Gap } from "./manager.js";

export const ADD_BY_HAND = "Add the lines below yourself, and run `whip hooks install` again.";
export const REMOVE_BY_HAND = `Take out what calls ${TOP_RUNNER}, and run \`whip hooks uninstall\` again.`;

/** The runner may be missing: on an older branch, or where someone committed the config without it. */
export function checkCommand(hook: string): string {
  return `if [ -f ${TOP_RUNNER} ]; then sh ${TOP_RUNNER} check ${hook}; fi`;
}

export const CALLS_RUNNER: Ownership = {
  isWhips: (value) =>
    isRecord(value) &&
    [value.run, value.entry, value.files].some(
      (command) => typeof command === "string" && command.includes(TOP_RUNNER),
    ),
  isHusk: (rest) => rest.repo === "local" && Object.keys(rest).length === 1,
};

function syntaxOf(file: string): ConfigSyntax {
  if (extname(file) === ".toml") throw new Obstacle("it does not edit TOML");
  return /\.jsonc?$/.test(file) ? JSON_SYNTAX : YAML_SYNTAX;
}

/** What a config means. Undefined where Whip cannot read it. */
export function readConfigFile(draft: Draft, file: string): unknown {
  try {
    return syntaxOf(file).read(draft.text(file) ?? "");
  } catch (thrown) {
    if (thrown instanceof Obstacle) return undefined;
    throw thrown;
  }
}

/** For a config that does not run the check. It may not have it, or may skip it. */
export function gapIn(draft: Draft, file: string): Gap {
  const shown = displayPath(file);
  return namesRunner(draft.text(file))
    ? { reason: `${shown} skips the check`, remedy: "Take out what skips it." }
    : { reason: `${shown} does not have the check` };
}

/** A config's text without the lines that are comments. */
export function withoutComments(text: string | undefined): string {
  return (text ?? "").replace(/^\s*(#|\/\/).*/gm, "");
}

export interface Entry {
  readonly path: readonly string[];
  readonly addition: Addition;
}

/** Adds the entries, unless taking them out again would not give the file back as it was. */
export function addEntries(
  draft: Draft,
  file: string,
  entries: readonly Entry[],
  linesByHand?: readonly string[],
): void {
  if (entries.length === 0) return;
  const added = entries.reduce<unknown>(
    (value, { path, addition }) => valueWith(value, path, addition),
    undefined,
  );
  const byHand = { advice: ADD_BY_HAND, lines: linesByHand ?? syntaxOf(file).print(added) };
  const edited = editedOrRefused(file, draft.text(file) ?? "", byHand, (text) => {
    const syntax = syntaxOf(file);
    const result = entries.reduce(
      (each, { path, addition }) => syntax.add(each, path, addition),
      text,
    );
    if (syntax.remove(result, CALLS_RUNNER) === syntax.remove(text, CALLS_RUNNER)) return result;
    throw new Obstacle("it could not undo the edit exactly");
  });
  draft.write(file, edited);
}

export function removeEntries(draft: Draft, file: string): void {
  const text = draft.text(file) ?? "";
  if (!namesRunner(text)) return;
  const edited = editedOrRefused(file, text, { advice: REMOVE_BY_HAND }, () => {
    const rest = syntaxOf(file).remove(text, CALLS_RUNNER);
    if (!namesRunner(rest)) return rest;
    throw new Obstacle("it calls Whip in a way of its own", text.lastIndexOf(TOP_RUNNER));
  });
  draft.write(file, edited);
}
