import { posix } from "node:path";
import { groupBy } from "../../../../support/group.js";
import { isOlder } from "../../versions.js";
import type { AppFiles } from "../build-files.js";
import type { Candidate, Role } from "../candidate.js";
import { BUILD_LOGIC, GradleBuild, scriptIn } from "./gradle-build.js";

interface Module {
  readonly folder: string;
  readonly script: string;
  /** With that of its convention plugins. */
  readonly code: string;
  readonly manifest: string;
}

const LEAST_KOTLIN = "2.2.10";
/** From this version, the Android plugin compiles Kotlin by itself. */
const PLUGIN_WITH_KOTLIN = "9";
const COROUTINES = "org.jetbrains.kotlinx:kotlinx-coroutines";
/** In Kotlin Multiplatform, Android's own folder comes before the common one, as iOS gets Swift. */
const SOURCE_FOLDERS = [
  "src/main/kotlin",
  "src/main/java",
  "src/androidMain/kotlin",
  "src/commonMain/kotlin",
];
/** A convention plugin that Whip cannot read may still say what it is, as in `acme.android-compose-application`. */
const APPLICATION = /android[\w.-]*?(?:application|[._-]app)(?![a-z])|(?:^|\{)\s*applicationId\b/im;
const NO_HOME =
  /com\.android\.test\b|plugins\.[\w.]*android\.?[tT]est\b|java-(gradle-plugin|platform)|kotlin-dsl/;
const OTHER_DEVICE =
  /hardware\.type\.(watch|automotive)"(?![^>]*"false")|software\.leanback"[^>]*"true"/;
const KOTLIN_VERSION =
  /(?:\bkotlin(?:[._-]?version)?\s*=\s*["']?|\bkotlin(?:\("|\.)(?:android|jvm|multiplatform)(?::|["']\)?\s+version[\s(]+["'])|kotlin-gradle-plugin:)(\d+\.\d+[\d.]*)/i;
const PLUGIN_VERSION =
  /(?:com\.android\.tools\.build:gradle:|com\.android\.application(?::|["']\)?\s+version\s+["']))(\d[\d.]*)/;

function roleOf({ folder, code, manifest }: Module): Role {
  const plugins = code.replace(
    /.*(?:[iI]mplementation|[aA]pi|classpath|compileOnly|import)\b.*/g,
    "",
  );
  const isLibrary =
    plugins.includes("com.android.library") && !plugins.includes("com.android.application");
  if (isLibrary || !APPLICATION.test(plugins)) return "library";
  const isOther =
    OTHER_DEVICE.test(manifest) || /(^|\W)(wear(os|able)?|tv|automotive)$/i.test(folder);
  return isOther ? "app for another device" : "app";
}

/** The first folder with code among the usual ones, and those that the script names. */
function sourcesOf(app: AppFiles, { folder, code }: Module): string {
  const named = [
    ...code.matchAll(/\bmain\b[^}]{0,200}?\b(?:java|kotlin)\.srcDirs?\W+?["']([\w./-]+)["']/g),
  ];
  const present = [...SOURCE_FOLDERS, ...named.map(([, path = ""]) => path)]
    .map((path) => posix.join(folder, path))
    .filter((path) => app.hasFolder(path));
  const [fallback = posix.join(folder, "src/main/kotlin")] = present;
  return present.find((path) => app.filesBelow(path, /\.(kt|java)$/).length > 0) ?? fallback;
}

function namespaceOf(
  app: AppFiles,
  { code, manifest }: Module,
  sources: string,
): string | undefined {
  const setting = (key: string): string | undefined =>
    new RegExp(`\\b${key}[\\s=(]+["']([^"'\\n]*)["']`).exec(code)?.[1];
  const [nearestFile] = app.filesBelow(sources, /\.(kt|java)$/);
  return [
    setting("namespace"),
    /\spackage="([^"]*)"/.exec(manifest)?.[1],
    nearestFile &&
      /^package\s+([\w.`]+)/m.exec(app.code(nearestFile) ?? "")?.[1]?.replaceAll("`", ""),
    setting("applicationId"),
    setting("group"),
  ].find((name) => /^[A-Za-z]\w*(\.[A-Za-z]\w*)*$/.test(name ?? ""));
}

function stepsFor({ script, code }: Module, build: GradleBuild): string[] {
  const versions = `${code}\n${build.versions}`;
  const [kotlin, plugin] = [KOTLIN_VERSION, PLUGIN_VERSION].map((each) => each.exec(versions)?.[1]);
  const library = `${COROUTINES}-${/android/i.test(code) ? "android" : "core"}:1.10.2`;
  const lacksKotlin =
    plugin !== undefined &&
    isOlder(plugin, PLUGIN_WITH_KOTLIN) &&
    /com\.android\.(application|library)/.test(code) &&
    !/kotlin(?!x)/i.test(code);
  const steps = [
    lacksKotlin &&
      `Apply the plugin org.jetbrains.kotlin.android, at ${LEAST_KOTLIN} or later, in ${script}.`,
    // The library for tests does not reach the app's own code.
    !/coroutines(?![.-]?test)/i.test(code) &&
      `Add \`implementation("${library}")\` to the dependencies in ${script}.`,
    kotlin !== undefined &&
      isOlder(kotlin, LEAST_KOTLIN) &&
      `Raise Kotlin from ${kotlin} to ${LEAST_KOTLIN} or later.`,
  ];
  return steps.filter((step) => typeof step === "string");
}

/** Where the settings list every module by name, a folder that they do not mention is none. */
function isIncluded({ settings }: GradleBuild, path: string): boolean {
  const isComputed = /\binclude\s*\(?\s*(?:\w|["'][^"'\n]*\$)|\bapply\b.*\bfrom\b/.test(
    settings.replace(/include(Build|Group\w*|Module)|.*(node_modules|flutter).*/g, ""),
  );
  return isComputed || !/\binclude\b/.test(settings) || settings.includes(posix.basename(path));
}

function candidateOf(
  app: AppFiles,
  build: GradleBuild,
  script: string,
  isAlone: boolean,
): Candidate[] {
  const folder = posix.dirname(script);
  const path = posix.relative(build.root, folder);
  const manifest =
    app.text(folder, "src/main/AndroidManifest.xml") ??
    app.text(folder, "src/androidMain/AndroidManifest.xml");
  const module = { folder, script, code: build.codeOf(script), manifest: manifest ?? "" };
  // A root project without sources only names the plugins that its modules apply.
  const isModule = path === "" ? isAlone || app.hasFolder(folder, "src") : isIncluded(build, path);
  const own = app.code(script);
  if (!isModule || own === undefined || NO_HOME.test(own)) return [];
  const sources = sourcesOf(app, module);
  const name = `:${path.replaceAll("/", ":")}`;
  return [
    {
      name,
      builtBy: path === "" ? script : `the module ${name} of ${script}`,
      role: roleOf(module),
      distinction: /^:(app|flows)$/.test(name) ? `it is called ${name}` : undefined,
      sources,
      namespace: namespaceOf(app, module, sources),
      leftToDo: () => stepsFor(module, build),
      build: "gradle",
      buildFolder: build.root,
    },
  ];
}

export function gradleCandidates(
  app: AppFiles,
  folders: ReadonlyMap<string, string[]>,
): Candidate[] {
  const has = (folder: string, kind: "build" | "settings"): string | undefined =>
    scriptIn(folder, folders.get(folder) ?? [], kind);
  const rootOf = (folder: string): string =>
    folder === "." || has(folder, "settings") ? folder : rootOf(posix.dirname(folder));
  const scripts = [...folders.keys()]
    .filter((folder) => !BUILD_LOGIC.test(folder))
    .flatMap((folder) => has(folder, "build") ?? []);
  return [...groupBy(scripts, (script) => rootOf(posix.dirname(script)))].flatMap(
    ([root, group]) => {
      const build = new GradleBuild(app, root, folders.get(root) ?? []);
      return group.flatMap((script) => candidateOf(app, build, script, group.length === 1));
    },
  );
}
