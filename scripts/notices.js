import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

/** The licence of each package that a bundle holds a copy of. */
export function thirdPartyNotices(metafiles) {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  const folders = new Set(
    inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license, repository } = JSON.parse(
      readFileSync(join(folder, "package.json"), "utf8"),
    );
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    // The Eclipse licence asks that a copy says where its source is.
    const source = repository ? `\nSource: ${repository.url ?? repository}` : "";
    return `${name} ${version} (${license})${source}\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : ""}`.trim();
  });
  return `${notices.join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}
