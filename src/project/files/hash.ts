import { digestOf } from "../../support/digest.js";
import { memoize } from "../../support/memoize.js";
import { normalized } from "./content.js";

/** A file's SHA-256, with CRLF counted as LF. */
export const hashOf = memoize(({ content }: { readonly content: string | Uint8Array }): string =>
  digestOf(
    "sha256",
    typeof content === "string" && !content.includes("\r") ? content : normalized(content),
  ),
);
