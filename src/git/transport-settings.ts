// A temporary clone is in another folder than the user's repository, so it would miss that
// repository's own settings, and those under an `includeIf "gitdir:…"`.
import { fieldsOf, gitOutput } from "./run.js";
import { type Setting, toSetting } from "./settings.js";

/** The settings that say how to reach a remote and sign in there. */
const TRANSPORT = /^(url|http|credential|protocol|ssh)\.|^core\.(sshcommand|askpass|gitproxy)$/;

async function transportSettingsIn(folder: string): Promise<Setting[]> {
  const fields = fieldsOf(await gitOutput(folder, ["config", "--list", "--show-scope", "-z"]));
  return fields.flatMap((field, index) => {
    const [scope, setting] = [fields[index - 1], toSetting(field)];
    // A CI service keeps a token for this one repository there. It would displace the token for the others.
    const isOwnToken = scope === "local" && setting[0].endsWith(".extraheader");
    return index % 2 === 1 && TRANSPORT.test(setting[0]) && !isOwnToken ? [setting] : [];
  });
}

/** The transport settings that hold in the folder `home` and not in the folder `clone`. */
export async function transportSettingsMissingIn(clone: string, home: string): Promise<Setting[]> {
  const [wanted, present] = await Promise.all([
    transportSettingsIn(home),
    transportSettingsIn(clone),
  ]);
  const known = new Set(present.map((setting) => setting.join("\n")));
  return wanted.filter((setting) => !known.has(setting.join("\n")));
}

/** Settings as the text of a config file. On a command line, other users could read their secrets. */
export function printSettings(settings: readonly Setting[]): string {
  const quote = (text: string): string =>
    `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
  return settings
    .map(([key, value]) => {
      const [, section = "", subsection, name = ""] =
        /^([^.]+)\.(?:(.*)\.)?([^.]+)$/.exec(key) ?? [];
      return `[${section}${subsection === undefined ? "" : ` ${quote(subsection)}`}]\n\t${name} = ${quote(value)}\n`;
    })
    .join("");
}
