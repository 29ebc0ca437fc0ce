import { dirname, posix } from "node:path";
import { optionsWithoutEffect } from "../../compiler/registry.js";
import { type Diagnostic, type Span, error, sortAndLimit } from "../../diagnostics/diagnostic.js";
import { Failure, failure } from "../../diagnostics/failure.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { listOf } from "../../diagnostics/wording.js";
import type { CodeOptions } from "../../emit/target.js";
import { readOne } from "../../git/tree.js";
import type { Named } from "../../model/names.js";
import { kindOf, realPath } from "../../support/file-system.js";
import { repeats } from "../../support/group.js";
import { displayPath } from "../../support/paths.js";
import { MAX_BYTES } from "../../syntax/limits.js";
import { staysInside } from "../files/confine.js";
import type { Files } from "../files/working-tree.js";
import { checkoutPlacesOf, folderAt } from "./checkout-places.js";
import { type Glob, toGlob } from "./glob.js";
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

export interface Output extends CodeOptions {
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
  /** Every checkout, at the place that `whip.yml` gives it. */
  readonly declared: readonly Checkout[];
  readonly skipped: readonly string[];
  readonly linkFiles: readonly string[];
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

type Declared = Checkout & { readonly written?: string };

function declaredCheckouts({ values, spanOf }: Config, root: string): Declared[] {
  return Object.entries(values.checkouts ?? {}).map(([name, value]) => {
    const { path, repo } = typeof value === "string" ? { path: value, repo: undefined } : value;
    const folder = path === undefined ? undefined : folderAt(root, path);
    return { name, folder, written: path, repo, span: spanOf("checkouts", name) };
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
    ({ checkout, format, dir = ".", sources, support, observe, module }, index): Output => {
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
      for (const { key, reason } of optionsWithoutEffect(format, { support, observe, module }))
        problems.push(
          error("invalid-config", at(key), `${key} ${reason}.`, "Remove it from this output."),
        );
      return {
        support,
        observe,
        module,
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

function refuseSharedFolder(checkouts: readonly Checkout[]): void {
  const placed = checkouts.filter(({ folder }) => folder !== undefined);
  const [again, first] = repeats(placed, ({ folder = "" }) => folder)[0] ?? [];
  if (!again || !first) return;
  throw new Failure([
    error(
      "duplicate-checkout",
      again.span,
      `The checkouts ${first.name} and ${again.name} are one folder, ${displayPath(again.folder ?? "")}.`,
      "Use one checkout, with an output for each format.",
    ),
  ]);
}

/** `--checkout` beats `whip link`, which beats the file. */
export async function toProject(
  config: Config,
  { configPath, overrides, only }: Selection,
): Promise<Project> {
  const root = dirname(configPath);
  const named = declaredCheckouts(config, root);
  const names = named.map(({ name }) => name);
  const own = named.find(({ folder }) => folder === root)?.name ?? OWN_CHECKOUT;
  const outputs = outputsOf(config, root, names, own);
  const unknown = [...(overrides?.keys() ?? []), only ?? own].find(
    (name) => name !== own && !names.includes(name),
  );
  if (unknown !== undefined) throw new Failure([unknownCheckout(unknown, names)]);

  const declared: Declared[] =
    own === OWN_CHECKOUT ? [...named, { name: own, folder: root, written: "." }] : named;
  const places = await checkoutPlacesOf(root);
  const placed: Checkout[] = [];
  const skipped: string[] = [];
  for (const checkout of declared.filter(({ name }) => (only ?? name) === name)) {
    const { name, written } = checkout;
    const link = places.find(name, written);
    const folder = overrides?.get(name) ?? (link && "path" in link ? link.path : checkout.folder);
    if (link && "skip" in link && only === undefined && !overrides?.has(name)) skipped.push(name);
    else placed.push({ ...checkout, folder: folder && realPath(folder) });
  }
  // The project's own folder is visited without outputs too, to prune those that it had.
  const isRedundant = (checkout: Checkout): boolean =>
    checkout.name === OWN_CHECKOUT &&
    !outputs.some((output) => output.checkout === OWN_CHECKOUT) &&
    placed.some((other) => other !== checkout && other.folder === root);
  const checkouts = placed.filter((checkout) => !isRedundant(checkout));
  refuseSharedFolder(checkouts);
  const project: Project = {
    name: config.values.name,
    configPath,
    configText: config.spanOf().source.text,
    root,
    repo: config.values.repo,
    sources: globsOf(config, root, config.values.sources, "sources"),
    checkouts,
    declared,
    skipped,
    linkFiles: places.linkFiles,
    outputs,
  };
  return narrowedTo(project, checkouts);
}

/** The project with these checkouts alone, and their outputs. */
export function narrowedTo(project: Project, checkouts: readonly Checkout[]): Project {
  const names = new Set(checkouts.map(({ name }) => name));
  return {
    ...project,
    checkouts,
    outputs: project.outputs.filter(({ checkout }) => names.has(checkout)),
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
