// Gradle's files are programs in Groovy or Kotlin. This reads the literals that most of them have.
import { join, posix } from "node:path";
import { kindOf } from "../../../support/file-system.js";
import { type Layout, buildFile, withoutComments } from "./layout.js";

interface Module {
  /** The module's folder, which is `.` for the root project. */
  readonly path: string;
  /** Its build script, as a path from the root project. */
  readonly script: string;
  readonly code: string;
}

/** The first Kotlin whose `kotlin.time.Clock` is stable. */
const LEAST_KOTLIN = [2, 3] as const;
const SOURCE_FOLDERS = [
  "src/main/kotlin",
  "src/main/java",
  "src/commonMain/kotlin",
  "src/androidMain/kotlin",
];
/** The plugins that mark a module, best first. A version catalog gives each an alias of its own. */
const PLUGINS = [/android[.-]?application/i, /android[.-]?library/i, /kotlin/i];
const COROUTINES = "org.jetbrains.kotlinx:kotlinx-coroutines";

function scriptIn(folder: string, path: string, name: "build" | "settings"): Module | undefined {
  for (const script of [".gradle.kts", ".gradle"].map((ending) =>
    posix.join(path, name + ending),
  )) {
    const text = buildFile(folder, script);
    if (text !== undefined) return { path, script, code: withoutComments(text) };
  }
  return undefined;
}

function modulesIn(folder: string): Module[] {
  const settings = scriptIn(folder, ".", "settings")?.code ?? "";
  const included = [...settings.matchAll(/\binclude[\s(]+((?:["'][\w:.-]+["'][\s,]*)+)/g)]
    .flatMap(([, names = ""]) => names.match(/[\w:.-]+/g) ?? [])
    .map((name) => name.replace(/^:/, "").replaceAll(":", "/"));
  // A module called app is the likeliest, and the root project the least.
  return [...new Set(["app", ...included, "."])].flatMap(
    (path) => scriptIn(folder, path, "build") ?? [],
  );
}

function chooseModule(folder: string): Module | undefined {
  // A root project without sources only names the plugins that its modules apply.
  const modules = modulesIn(folder).filter(
    ({ path }, _, all) =>
      path !== "." || all.length === 1 || kindOf(join(folder, "src")) === "folder",
  );
  const applying = (plugin: RegExp): Module[] =>
    modules.filter(({ code }) =>
      code.split("\n").some((line) => plugin.test(line) && !/apply\W*false/.test(line)),
    );
  return PLUGINS.flatMap(applying)[0] ?? modules.find(({ path }) => path !== ".");
}

function namespaceOf(folder: string, { path, code }: Module): string | undefined {
  const setting = (key: string): string | undefined =>
    new RegExp(`\\b${key}[\\s=(]+["']([^"'\\n]*)["']`).exec(code)?.[1];
  const manifest = buildFile(folder, join(path, "src/main/AndroidManifest.xml")) ?? "";
  return [
    setting("namespace"),
    /\spackage="([^"]*)"/.exec(manifest)?.[1],
    setting("applicationId"),
    setting("group"),
  ].find((name) => /^[A-Za-z]\w*(\.[A-Za-z]\w*)*$/.test(name ?? ""));
}

/** Kotlin's version, if the catalog or a script spells it out and it is too old. */
function oldKotlin(folder: string, { code }: Module): string | undefined {
  const text = [
    (buildFile(folder, "gradle/libs.versions.toml") ?? "").replace(/#.*/g, ""),
    scriptIn(folder, ".", "build")?.code,
    code,
  ].join("\n");
  const [, version = "", major, minor] =
    /(?:\bkotlin(?:_?version)?\s*=\s*["']|\bkotlin(?:\("|\.)(?:android|jvm|multiplatform)["']\)?\s+version\s+["']|kotlin-gradle-plugin:)((\d+)\.(\d+)[\d.]*)/i.exec(
      text,
    ) ?? [];
  return (Number(major) - LEAST_KOTLIN[0] || Number(minor) - LEAST_KOTLIN[1]) < 0
    ? version
    : undefined;
}

export function gradleLayout(folder: string): Layout | undefined {
  const module = chooseModule(folder);
  if (!module) return undefined;
  const { path, script, code } = module;
  const sources = SOURCE_FOLDERS.find((each) => kindOf(join(folder, path, each)) === "folder");
  const [namespace, kotlin] = [namespaceOf(folder, module), oldKotlin(folder, module)];
  const library = `${COROUTINES}-${/android/i.test(code) ? "android" : "core"}:1.10.2`;
  return {
    dir: posix.join(path, sources ?? "src/main/kotlin"),
    builtBy: script,
    build: "gradle",
    kotlinPackage: namespace === undefined ? undefined : `${namespace}.flows`,
    leftToDo: [
      // The library for tests does not reach the app's own code.
      ...(/coroutines(?![.-]?test)/i.test(code)
        ? []
        : [`Add \`implementation("${library}")\` to the dependencies in ${script}.`]),
      ...(kotlin === undefined
        ? []
        : [`Raise Kotlin from ${kotlin} to ${LEAST_KOTLIN.join(".")} or later.`]),
    ],
  };
}
