/** The hexadecimal digest of the parts, one after another. */
export function digestOf(
  algorithm: "sha1" | "sha256",
  ...parts: readonly (string | Uint8Array)[]
): string {
  // Loading `node:crypto` takes milliseconds that a run which hashes nothing need not spend.
  const hash = process.getBuiltinModule("node:crypto").createHash(algorithm);
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}
