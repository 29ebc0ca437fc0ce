import type { SavedForm } from "./decode.js";

/** The inverse of `decode`, for a file that had no legacy bytes. */
export function encode(text: string, form: SavedForm): Uint8Array {
  const { encoding, prefix, lineEnds, suffix } = form;
  let line = 0;
  const saved = prefix + text.replace(/\n/g, () => lineEnds[line++] ?? "\n") + suffix;
  if (encoding === "utf-8") return new TextEncoder().encode(saved);
  const view = new DataView(new ArrayBuffer(saved.length * 2));
  for (let index = 0; index < saved.length; index++)
    view.setUint16(index * 2, saved.charCodeAt(index), encoding === "utf-16le");
  return new Uint8Array(view.buffer);
}
