// After a plan without a single problem, a receipt in `.whip/` says: these inputs, in this build of
// Whip, give these manifest entries. A check whose inputs and manifests add up to the same receipt
// need not parse and render again. It is never committed, so CI trusts nobody's.
import { writeFileSync } from "node:fs";
import { textAt } from "../../support/file-system.js";
import type { Project } from "../config/project.js";
import { hashOf } from "../files/hash.js";
import { localPath } from "../files/local-folder.js";
import type { Inputs } from "../plan/inputs.js";
import type { Plan } from "../plan/planner.js";
import { type ManifestEntry, printEntry } from "./manifest.js";
import { entryOf } from "./origin.js";

type EntriesOf = (checkout: string) => readonly ManifestEntry[];

function receiptFor(project: Project, { sources, formats }: Inputs, entriesOf: EntriesOf): string {
  const parts = [
    WHIP_BUILD,
    project.configText,
    sources.map(({ name, read }) => [name, hashOf(read)]),
    [...formats.values()].map(({ template }) =>
      template?.files.map((file) => [file.path, hashOf(file)]),
    ),
    project.checkouts.map(({ name, folder }) => [
      name,
      folder,
      entriesOf(name).map(printEntry).sort(),
    ]),
  ];
  return hashOf({ content: JSON.stringify(parts) });
}

export function writeReceipt(project: Project, plan: Plan): void {
  if (plan.diagnostics.length > 0 || plan.postponed) return;
  const receipt = receiptFor(project, plan.inputs, (name) =>
    plan.files.filter(({ checkout }) => checkout === name).map(entryOf),
  );
  try {
    if (textAt(localPath(project.root, "receipt")) !== receipt)
      writeFileSync(localPath(project.root, "receipt"), receipt);
  } catch {
    // A receipt that is missing or cut short matches nothing, and the check does the full work.
  }
}

export function matchesReceipt(project: Project, inputs: Inputs, entriesOf: EntriesOf): boolean {
  const stored = textAt(localPath(project.root, "receipt"));
  return stored !== undefined && stored === receiptFor(project, inputs, entriesOf);
}
