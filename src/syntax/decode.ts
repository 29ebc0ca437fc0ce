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
  readonly form: SavedForm;
}

/** What decoding took out of a file, so that `encode` can put it back. */
export interface SavedForm {
  readonly encoding: "utf-8" | "utf-16le" | "utf-16be";
  /** Byte-order marks. */
  readonly prefix: string;
  /** Each line's end. Empty where all are LF. */
  readonly lineEnds: readonly string[];
  /** The Ctrl-Z that DOS tools leave. */
  readonly suffix: string;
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

function encodingOf([first, second]: Uint8Array): SavedForm["encoding"] {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}

function toText(bytes: Uint8Array): [text: string, hasLegacyBytes: boolean] {
  try {
    return [
      new TextDecoder(encodingOf(bytes), { fatal: true, ignoreBOM: true }).decode(bytes),
      false,
    ];
  } catch {
    return [new TextDecoder(encodingOf(bytes), { ignoreBOM: true }).decode(bytes), true];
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
  const prefix = /^\uFEFF*/.exec(raw)?.[0] ?? "";
  const suffix = raw.endsWith("\x1A") ? "\x1A" : "";
  const text = raw.slice(prefix.length, raw.length - suffix.length).replace(/\r\n?/g, "\n");
  const form: SavedForm = {
    encoding: typeof content === "string" ? "utf-8" : encodingOf(content),
    prefix,
    lineEnds: raw.includes("\r") ? (raw.match(/\r\n?|\n/g) ?? []) : [],
    suffix,
  };
  const source = { path, text, hasLegacyBytes, form };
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
