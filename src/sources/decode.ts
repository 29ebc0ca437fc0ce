import {
  type Diagnostic,
  type SourceText,
  type Span,
  error,
  startOf,
} from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import { MAX_BYTES, tooLarge } from "./limits.js";

export interface Decoded extends SourceText {
  /** Some bytes were not Unicode. Each stands in the text as U+FFFD, which is harmless in a comment. */
  readonly hasLegacyBytes: boolean;
}

export const CURLY_QUOTE = /[\u2018\u2019\u201A\u201C\u201D\u201E\u00AB\u00BB]/;

export function legacyBytes(span: Span): Diagnostic {
  return error(
    "encoding",
    span,
    "This text is in a legacy encoding, not UTF-8.",
    "Save the file as UTF-8.",
  );
}

export function curlyQuote(span: Span): Diagnostic {
  return error(
    "curly-quote",
    span,
    "This is a curly quote, as word processors type.",
    'Use a straight one: ".',
  );
}

function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}

function toText(bytes: Uint8Array): [text: string, hasLegacyBytes: boolean] {
  try {
    return [new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes), false];
  } catch {
    return [new TextDecoder(encodingOf(bytes)).decode(bytes), true];
  }
}

/** The one place where a file as people save it becomes text. Throws a `Failure` if it cannot. */
export function decode(
  path: string,
  content: Uint8Array | string,
  { allowsConflicts = false } = {},
): Decoded {
  if (content.length > MAX_BYTES) throw new Failure([tooLarge(path)]);
  const [raw, hasLegacyBytes] = typeof content === "string" ? [content, false] : toText(content);
  // Editors leave byte-order marks at the start, and DOS tools a Ctrl-Z at the end.
  const body = raw.replace(/^\uFEFF+/, "").replace(/\r\n?/g, "\n");
  const text = body.endsWith("\x1A") ? body.slice(0, -1) : body;
  const source = { path, text, hasLegacyBytes };
  if (text.includes("\0")) {
    throw new Failure([
      error(
        "encoding",
        startOf({ path, text: "" }),
        "This file has NUL bytes: it is binary, or UTF-16 without a byte-order mark.",
        "Save the file as UTF-8.",
      ),
    ]);
  }
  const marker =
    text.includes("<<<<<<<") || text.includes(">>>>>>>")
      ? /^(?:<{7}|>{7})(?: |$)/m.exec(text)
      : null;
  if (marker && !allowsConflicts) {
    const span = { source, start: marker.index, end: marker.index + 7 };
    throw new Failure([
      error(
        "merge-conflict",
        span,
        "This file has a merge conflict.",
        "Resolve it, and remove the markers.",
      ),
    ]);
  }
  return source;
}
