// A developer's repositories, with a teammate's clones beside them.
import { cpSync, existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { git, mustWhip } from "../support/run.js";
import { scratch, write } from "../support/scratch.js";
import { commitAll } from "../support/shop.js";

/** Where the two apps are, from the folder that holds everything. */
export const LAYOUTS = {
  "one repository": { apps: ["flows/ios", "flows/android"], repositories: ["flows"] },
  "three repositories": { apps: ["ios", "android"], repositories: ["flows", "ios", "android"] },
};

/** A generated file that no step touches. A watcher restores it only in a round that has waited for quiet. */
const PROBE = "probe/FIXEDFlow.mmd";

/** The first restore may come from a round that began before the step ended. The second cannot. */
export async function untilWatcherIsDone(home, watcher) {
  for (let round = 0; round < 2; round++) {
    rmSync(join(home, PROBE));
    await watcher.until(() => existsSync(join(home, PROBE)));
  }
}

function configFor({ apps: [ios, android] }) {
  return `name: shop
sources: machines/*.sm
checkouts: { ios: ../${ios}, android: ../${android}, probe: ../probe }
outputs:
  - { checkout: ios, format: swift, dir: Flows }
  - { checkout: ios, format: swiftenum, dir: Flows }
  - { checkout: android, format: kotlin, dir: src }
  - { checkout: probe, format: mermaid, sources: machines/fixed.sm }
`;
}

/** With `page`, the machine adds a value to an enum whose file it shares with others. */
export function machine(name, { event = "go", page, comment = "" } = {}) {
  return `// ${comment}
%class ${name.toUpperCase()}Flow
${page ? "%enum Page\n" : ""}%start Main::A
%map Main
%%
A { ${event} B { ${page ? `show(Page.${page})` : "act()"} } }
B { back A {} }
%%
`;
}

/** The same, but that b is a file of types, which c and d use. Its constant is in their code, and not in its own. */
export function machineWithUses(name, options = {}) {
  const { event = "go", page, comment = "" } = options;
  if (name === "b")
    return `// ${comment}
%types Kinds
enum Page { first, ${page || "home"} }
const title = "${event}"
record Visit { page: Page, seconds: Int }
`;
  if (name !== "c" && name !== "d") return machine(name, options);
  return `// ${comment}
%chart ${name.toUpperCase()}Flow
%use "b.sm"
var text: String = title
${page ? "var visit: Visit? = nil" : ""}
state A { ${event} B {} }
state B { back A { text = "" } }
`;
}

/** `mine` and `mate` each hold the layout. The teammate's repositories are also the remotes. */
export async function createWorld(t, layout, sourceFor = machine) {
  const top = scratch(t);
  const [mine, mate] = [join(top, "mine"), join(top, "mate")];
  write(mine, {
    "flows/whip.yml": configFor(layout),
    "flows/machines/fixed.sm": machine("fixed"),
    "flows/machines/a.sm": machine("a", { page: "home" }),
    "flows/machines/b.sm": sourceFor("b"),
    ...(sourceFor === machineWithUses && { "flows/machines/c.sm": sourceFor("c") }),
    ...Object.fromEntries(layout.apps.map((app) => [`${app}/notes.txt`, "notes\n"])),
  });
  mkdirSync(join(mine, "probe"));
  const repositories = [...layout.repositories, "probe"];
  for (const name of repositories) await git(join(mine, name), "init", "-q");
  await mustWhip(join(mine, "flows"), "generate");
  for (const name of repositories) await commitAll(join(mine, name));
  cpSync(mine, mate, { recursive: true, filter: (path) => !path.endsWith("/.whip") });
  await mustWhip(join(mine, "flows"), "hooks", "install");
  return { ...layout, sourceFor, top, mine, mate, flows: join(mine, "flows") };
}
