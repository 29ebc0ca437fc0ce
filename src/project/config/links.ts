import { isRecord } from "../../support/json.js";
import { writeAll } from "../files/atomic.js";
import { ensureLocalFolder, localPath, printEntries, readEntries } from "../files/local-folder.js";

/** Where a checkout is on this computer, or that it is not here. */
export type Link = { readonly path: string } | { readonly skip: true };

export function linksPath(root: string): string {
  return localPath(root, "links.json");
}

function isLink(value: unknown): value is Link {
  return isRecord(value) && (typeof value.path === "string" || value.skip === true);
}

export function readLinks(root: string): Map<string, Link> {
  return readEntries(linksPath(root), "links", isLink);
}

export function writeLink(root: string, name: string, link: Link): void {
  const links = readLinks(root).set(name, link);
  ensureLocalFolder(root);
  writeAll([{ file: linksPath(root), content: printEntries("links", links) }]);
}
