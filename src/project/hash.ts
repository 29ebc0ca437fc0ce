import { createHash } from "node:crypto";
import { normalized } from "./content.js";

const hashes = new WeakMap<object, string>();

/** A file's SHA-256, with CRLF counted as LF. It is worked out once for each object. */
export function hashOf(file: { readonly content: string | Uint8Array }): string {
  let hash = hashes.get(file);
  if (hash === undefined)
    hashes.set(file, (hash = createHash("sha256").update(normalized(file.content)).digest("hex")));
  return hash;
}
