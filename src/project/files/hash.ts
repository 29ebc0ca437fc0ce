import { createHash } from "node:crypto";
import { memoize } from "../../support/memoize.js";
import { normalized } from "./content.js";

/** A file's SHA-256, with CRLF counted as LF. */
export const hashOf = memoize(({ content }: { readonly content: string | Uint8Array }): string =>
  createHash("sha256")
    .update(typeof content === "string" && !content.includes("\r") ? content : normalized(content))
    .digest("hex"),
);
