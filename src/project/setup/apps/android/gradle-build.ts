// Gradle's files are programs in Groovy or Kotlin. Whip reads the literals that most of them have.
import { posix } from "node:path";
import type { AppFiles } from "../build-files.js";
import { type Catalog, readCatalog, withCatalog } from "./version-catalog.js";

/** The folders in which teams keep their convention plugins. */
export const BUILD_LOGIC =
  /(^|\/)(buildSrc|build[-_]?(logic|plugins?)|gradle\/(plugins|conventions))(\/|$)/i;

/** The path of a folder's build or settings script. Some teams name a module's script after the module. */
export function scriptIn(
  folder: string,
  names: readonly string[],
  kind: "build" | "settings",
): string | undefined {
  const stems = kind === "build" ? [kind, posix.basename(folder)] : [kind];
  const name = stems
    .flatMap((stem) => [`${stem}.gradle.kts`, `${stem}.gradle`])
    .find((each) => names.includes(each));
  return name && posix.join(folder, name);
}

/** The file of each convention plugin, by its id: a script of that name, or a class that a script registers. */
function conventionsIn(app: AppFiles, folders: readonly string[]): Map<string, string> {
  const files = folders.flatMap((folder) =>
    app.filesBelow(folder, /\.(gradle|kts|kt|groovy|java)$/),
  );
  const plugins = new Map<string, string>();
  for (const file of files.filter((each) => /\.gradle(\.kts)?$/.test(each))) {
    if (file.includes("/src/"))
      plugins.set(posix.basename(file).replace(/\.gradle(\.kts)?$/, ""), file);
    else
      for (const [, id = "", name = ""] of (app.code(file) ?? "").matchAll(
        /\bid\s*=\s*(.*)\s+implementationClass\s*=\s*["'](?:[\w.]+\.)?(\w+)/g,
      )) {
        const source = files.find((each) => posix.parse(each).name === name);
        // The id is a string, or a name from the catalog.
        const key =
          /["'](.*)["']/.exec(id)?.[1] ??
          /libs\.plugins[\w.]*?(?=\.(asProvider|get)\b)/.exec(id)?.[0];
        if (source && key) plugins.set(key, source);
      }
  }
  return plugins;
}

/** What the modules under one settings script share. */
export class GradleBuild {
  /** The settings script's code. */
  readonly settings: string;
  /** All that may spell out a version, with what the catalog's names stand for. */
  readonly versions: string;
  private readonly catalog: Catalog;
  private readonly conventions: ReadonlyMap<string, string>;

  constructor(
    private readonly app: AppFiles,
    readonly root: string,
    names: readonly string[],
  ) {
    const [settings = "", build = ""] = (["settings", "build"] as const).map((kind) => {
      const script = scriptIn(root, names, kind);
      return script && app.code(script);
    });
    this.settings = settings;
    const [, named = "gradle/libs.versions.toml"] =
      /files\(["']([^"'$]*\.toml)["']/.exec(settings) ?? [];
    this.catalog = readCatalog(app.text(root, named) ?? "");
    const included = [...settings.matchAll(/\bincludeBuild[\s(]+["']([\w./-]+)["']/g)];
    const logic = ["buildSrc", ...included.map(([, path = ""]) => path)]
      .map((path) => posix.join(root, path))
      .filter((path) => !/^\.\.|node_modules/.test(path));
    this.conventions = conventionsIn(app, logic);
    const constants = app
      .filesBelow(posix.join(root, "buildSrc"), /^(Versions?|Dependencies|Deps|Libs)\.kt$/)
      .map((file) => app.code(file));
    this.versions = [
      withCatalog(`${settings}\n${build}`, this.catalog),
      this.catalog.versions,
      ...[...this.catalog.entries.values()].map((coordinates) => `"${coordinates}"`),
      app.text(root, "gradle.properties")?.replace(/^[#!].*/gm, ""),
      ...constants,
    ].join("\n");
  }

  /** A script's code, followed by that of the scripts and convention plugins that it applies. */
  codeOf(script: string, seen = new Set<string>()): string {
    if (seen.has(script)) return "";
    seen.add(script);
    const code = withCatalog(this.app.code(script) ?? "", this.catalog).replace(
      /.*apply\W*false.*/g,
      "",
    );
    const words = new Set(code.match(/[\w.-]+/g));
    const plugins = [...this.conventions].filter(([id]) => words.has(id)).map(([, file]) => file);
    const scripts = [
      ...code.matchAll(/\bapply[\s(]*from\s*[:=].*?["'](\$\{?[\w.]+\}?\/)?([\w./-]+)["']/g),
    ].map(([whole, , path = ""]) =>
      posix.join(/root/.test(whole) ? this.root : posix.dirname(script), path),
    );
    return [code, ...[...plugins, ...scripts].map((file) => this.codeOf(file, seen))].join("\n");
  }
}
