// What the watcher makes of a checkout's update.
import { type Diagnostic, warning } from "../diagnostics/diagnostic.js";
import { type Checkout, OWN_CHECKOUT, type Project } from "../project/config/project.js";
import type { Prepared } from "../project/write/generate.js";
import { displayPath } from "../support/paths.js";
import type { Ruling } from "./checkout-keeper.js";
import { describeHold } from "./holds.js";
import type { CheckoutStatus } from "./status.js";

/** The absolute paths of the hand edits that stay. */
export function sparedIn(each: Prepared): string[] {
  return "spared" in each ? [...each.spared] : [];
}

/** The absolute paths of the files that an update writes or removes. */
export function writtenIn(each: Prepared): string[] {
  if (!("actions" in each)) return [];
  return [
    ...each.actions.map(({ target }) => target.file),
    ...(each.manifest ? [each.manifest.file] : []),
  ];
}

export function handEdit(file: string): Diagnostic {
  return warning(
    "edited-by-hand",
    undefined,
    `${displayPath(file)} was edited by hand.`,
    "It stays until its source changes or you run `whip generate`. Either keeps a backup.",
  );
}

/** Whether all that a checkout needs follows from the sources that were just saved. */
export function followsFrom(each: Prepared, saved: ReadonlySet<string>): boolean {
  if (!("actions" in each)) return true;
  return (
    each.actions.every(
      ({ target, backsUp }) => !backsUp && target.expected?.from.some((name) => saved.has(name)),
    ) &&
    (saved.size > 0 || !each.manifest)
  );
}

export function statusesOf(
  project: Project,
  rulings: readonly Ruling[],
  failed: ReadonlySet<string>,
): CheckoutStatus[] {
  const statusOf = ({ name, folder }: Checkout): CheckoutStatus => {
    const { hold, prepared } = rulings.find(({ checkout }) => checkout.name === name) ?? {};
    const detail = folder === undefined ? "it has no path" : displayPath(folder);
    if (failed.has(name)) return { name, state: "failed", detail };
    if (hold) return { name, state: "held", detail: describeHold(hold, name) };
    if (!prepared) return { name, state: "missing", detail };
    return { name, state: sparedIn(prepared).length > 0 ? "edited" : "in step", detail };
  };
  const isUsed = ({ name }: Checkout): boolean =>
    name !== OWN_CHECKOUT || project.outputs.some(({ checkout }) => checkout === name);
  return [
    ...project.checkouts.filter(isUsed).map(statusOf),
    ...project.skipped.map((name): CheckoutStatus => ({
      name,
      state: "skipped",
      detail: "not on this computer",
    })),
  ];
}
