import { homedir } from "node:os";
import { dirname, join, posix, resolve } from "node:path";
import { type Diagnostic, type Span, error, sortAndLimit } from "../../diagnostics/diagnostic.js";
import { Failure, failure } from "../../diagnostics/failure.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { listOf } from "../../diagnostics/wording.js";
import { readOne } from "../../git/tree.js";
import type { Named } from "../../model/machine.js";
import { MAX_BYTES } from "../../sources/limits.js";
import { kindOf, realPath } from "../../support/file-system.js";
import { repeats } from "../../support/group.js";
import { displayPath } from "../../support/paths.js";
import { staysInside } from "../files/confine.js";
import type { Files } from "../files/view.js";
import { type Glob, toGlob } from "./glob.js";
import { type Link, readLinks } from "./links.js";
import { type Config, readConfig } from "./read-config.js";

/** The checkout of outputs that name none: the folder of `whip.yml`. */
export const OWN_CHECKOUT = ".";

export interface Checkout {
  readonly name: string;
  /** Undefined where nothing says where it is. */
  readonly folder?: string;
  readonly repo?: string;
  readonly span?: Span;
}

export type PresentCheckout = Checkout & { readonly folder: string };

export interface Output {
  readonly checkout: string;
  readonly format: Named;
  readonly dir: string;
  readonly sources?: readonly Glob[];
}

export interface Project {
  readonly name: string;
  readonly configPath: string;
  readonly configText: string;
  /** The folder of `whip.yml`. */
  readonly root: string;
  readonly repo?: string;
  readonly sources: readonly Glob[];
  /** Those that this run covers. */
  readonly checkouts: readonly Checkout[];
  readonly skipped: readonly string[];
  readonly outputs: readonly Output[];
}

/** Which project, and which of its checkouts where. */
export interface Selection {
  readonly configPath: string;
  readonly overrides?: ReadonlyMap<string, string>;
  readonly only?: string;
}

export function unknownCheckout(name: string, known: readonly string[], span?: Span): Diagnostic {
  const hint =
    didYouMean(name, known) ??
    (known.length > 0 ? `Its checkouts are ${listOf(known, "and")}.` : "Add it under checkouts.");
  return error("unknown-checkout", span, `whip.yml has no checkout ${name}.`, hint);
}

function declaredCheckouts({ values, spanOf }: Config, root: string): Checkout[] {
  return Object.entries(values.checkouts ?? {}).map(([name, value]) => {
    const { path, repo } = typeof value === "string" ? { path: value, repo: undefined } : value;
    const folder =
      path === undefined
        ? undefined
        : path.startsWith("~/")
          ? join(homedir(), path.slice(2))
          : resolve(root, path);
    return { name, folder, repo, span: spanOf("checkouts", name) };
  });
}

function globsOf(
  config: Config,
  root: string,
  written: string | string[],
  ...at: (string | number)[]
): Glob[] {
  return [written]
    .flat()
    .map((name, index) => toGlob({ name, span: config.spanOf(...at, index) }, root));
}

function outputsOf(config: Config, root: string, names: readonly string[], own: string): Output[] {
  const problems: Diagnostic[] = [];
  const outputs = config.values.outputs.map(
    ({ checkout, format, dir = ".", sources }, index): Output => {
      const at = (key: string): Span => config.spanOf("outputs", index, key);
      const folder = posix.normalize(dir.replaceAll("\\", "/")).replace(/(?<=.)\/$/, "");
      if (checkout !== undefined && !names.includes(checkout))
        problems.push(unknownCheckout(checkout, names, at("checkout")));
      if (folder !== "." && !staysInside(folder))
        problems.push(
          error(
            "outside-checkout",
            at("dir"),
            "dir must be a folder inside the checkout, and not git's or Whip's own.",
            "To write elsewhere, add a checkout.",
          ),
        );
      const unknown = /\{(?!package\})[^}]*\}/.exec(dir)?.[0];
      if (unknown)
        problems.push(
          error(
            "invalid-config",
            at("dir"),
            `${unknown} stands for nothing.`,
            "The one placeholder is {package}.",
          ),
        );
      return {
        checkout: checkout ?? own,
        format: { name: format, span: at("format") },
        dir: folder,
        sources:
          sources === undefined
            ? undefined
            : globsOf(config, root, sources, "outputs", index, "sources"),
      };
    },
  );
  if (problems.length > 0) throw new Failure(sortAndLimit(problems));
  return outputs;
}

/** `--checkout` beats `whip link`, which beats the file. */
export function toProject(
  config: Config,
  { configPath, overrides = new Map(), only }: Selection,
): Project {
  const root = dirname(configPath);
  const declared = declaredCheckouts(config, root);
  const names = declared.map(({ name }) => name);
  const own = declared.find(({ folder }) => folder === root)?.name ?? OWN_CHECKOUT;
  const outputs = outputsOf(config, root, names, own);
  const unknown = [...overrides.keys(), ...(only === undefined ? [] : [only])].find(
    (name) => name !== own && !names.includes(name),
  );
  if (unknown !== undefined) throw new Failure([unknownCheckout(unknown, names)]);

  const links = readLinks(root);
  const linkOf = (name: string): Link | undefined =>
    overrides.has(name) ? { path: overrides.get(name) as string } : links.get(name);
  const all = [...declared, ...(own === OWN_CHECKOUT ? [{ name: own, folder: root }] : [])].filter(
    ({ name }) => (only ?? name) === name,
  );
  const skipped = all
    .map(({ name }) => name)
    .filter((name) => only === undefined && "skip" in (linkOf(name) ?? {}));
  const placed = all
    .filter(({ name }) => !skipped.includes(name))
    .map((checkout): Checkout => {
      const link = linkOf(checkout.name);
      const folder = link && "path" in link ? resolve(root, link.path) : checkout.folder;
      return { ...checkout, folder: folder === undefined ? undefined : realPath(folder) };
    });
  // The project's own folder is visited without outputs too, to prune those that it had.
  const idle = ({ name }: Checkout): boolean =>
    name === OWN_CHECKOUT && !outputs.some(({ checkout }) => checkout === name);
  const checkouts = placed.filter(
    (checkout) =>
      !idle(checkout) || !placed.some((other) => other !== checkout && other.folder === root),
  );
  const [again, first] =
    repeats(
      checkouts.filter(({ folder }) => folder !== undefined),
      ({ folder = "" }) => folder,
    )[0] ?? [];
  if (again && first) {
    throw new Failure([
      error(
        "duplicate-checkout",
        again.span,
        `The checkouts ${first.name} and ${again.name} are one folder, ${displayPath(again.folder ?? "")}.`,
        "Use one checkout, with an output for each format.",
      ),
    ]);
  }
  return {
    name: config.values.name,
    configPath,
    configText: config.spanOf().source.text,
    root,
    repo: config.values.repo,
    sources: globsOf(config, root, config.values.sources, "sources"),
    checkouts,
    skipped,
    outputs: outputs.filter((output) => checkouts.some(({ name }) => name === output.checkout)),
  };
}

export async function loadConfig(files: Files, configPath: string): Promise<Config> {
  const file = await readOne(files, configPath, MAX_BYTES);
  if (file) return readConfig(files.show(configPath), file.content);
  throw kindOf(configPath) === undefined
    ? failure(
        "no-project",
        `There is no ${files.show(configPath)}.`,
        "Check the path, or run `whip init`.",
      )
    : failure(
        "no-project",
        `Git does not have ${files.show(configPath)}.`,
        "Add it with `git add`, and commit it.",
      );
}

export async function loadProject(files: Files, selection: Selection): Promise<Project> {
  return toProject(await loadConfig(files, selection.configPath), selection);
}
