// A source's bytes, formatted and saved as they were: the encoding, the line ends, and legacy bytes in comments.
import { startOf } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import { type SavedForm, decode, legacyBytes } from "../syntax/decode.js";
import { encode } from "../syntax/encode.js";
import { groupBy } from "../support/group.js";
import { formatSource } from "./format.js";

/** Lines come and go, so a file with several kinds of line end gets the one that it has most of. */
function withOneLineEnd(form: SavedForm, text: string): SavedForm {
  const [most] = [...groupBy(form.lineEnds, (each) => each).values()].sort(
    (a, b) => b.length - a.length,
  );
  return { ...form, lineEnds: text.split("\n").map(() => most?.[0] ?? "\n") };
}

/** Each stretch of bytes beyond ASCII that is read with a replacement character. */
function* damagedStretchesIn(bytes: Uint8Array): Generator<readonly [start: number, end: number]> {
  const decoder = new TextDecoder();
  for (let start = 0, end = 0; start < bytes.length; start = ++end) {
    while ((bytes[end] ?? 0) >= 0x80) end++;
    if (end > start && decoder.decode(bytes.subarray(start, end)).includes("\uFFFD"))
      yield [start, end];
  }
}

/** Comments keep their text and their order, so the damaged stretches of both are the same ones. */
function withLegacyBytes(formatted: Uint8Array, original: Uint8Array): Uint8Array {
  const [originals, bytes] = [[...damagedStretchesIn(original)], [] as number[]];
  const copy = (from: Uint8Array, start = 0, end = from.length): void =>
    from.subarray(start, end).forEach((byte) => bytes.push(byte));
  let copied = 0;
  [...damagedStretchesIn(formatted)].forEach(([start, end], index) => {
    copy(formatted, copied, start);
    copy(original, ...(originals[index] ?? [0, 0]));
    copied = end;
  });
  copy(formatted, copied);
  return Uint8Array.from(bytes);
}

/** Undefined for a file that is formatted already. Throws a `Failure` for one that cannot be read. */
export function formatFile(path: string, content: Uint8Array): Uint8Array | undefined {
  const source = decode(path, content);
  const text = formatSource(source);
  if (text === source.text) return undefined;
  const bytes = encode(text, withOneLineEnd(source.form, text));
  if (!source.hasLegacyBytes) return bytes;
  if (source.form.encoding !== "utf-8") throw new Failure([legacyBytes(startOf(source))]);
  return withLegacyBytes(bytes, content);
}
