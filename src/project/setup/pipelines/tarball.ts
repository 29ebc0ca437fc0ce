// The running Whip as an npm package, for a pipeline to install.
import { gunzipSync, gzipSync } from "node:zlib";
import { installation } from "../../../installation/current.js";

export const TARBALL = "whip-sm.tgz";

/** The tarball. If `existing` holds the same files it is that one, as versions of zlib compress differently. */
export async function packWhip(existing: Buffer | undefined): Promise<Buffer> {
  const archive = await installation.archive();
  try {
    if (existing && gunzipSync(existing, { maxOutputLength: archive.length }).equals(archive))
      return existing;
  } catch {
    // It is damaged, or larger.
  }
  return gzipSync(archive, { level: 9 });
}
