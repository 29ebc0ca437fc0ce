// How each language is compiled, with warnings as errors, and run. `build` gives the command that runs the program.
import { join } from "node:path";
import { runKotlinc } from "./kotlinc.js";
import { must, mustWhip, run } from "./run.js";
import { ROOT, filesIn, write } from "./scratch.js";
import { TOOLS, onPath } from "./tools.js";

const ending = (folder, extension) => filesIn(folder).filter((path) => path.endsWith(extension));
export const KOTLIN = join(TOOLS, "kotlin-compiler");
export const COROUTINES = join(KOTLIN, "lib/kotlinx-coroutines-core-jvm.jar");

/** `compiler` is the command, and `root` the one that runs a program where that compiler lives. */
const swiftWith = (compiler, root) => ({
  name: "swift",
  needs: [compiler],
  formats: ["swift", "swiftenum"],
  extension: ".swift",
  main: "main.swift",
  compile: (folder, ...args) => must(folder, compiler, ["-warnings-as-errors", ...args]),
  /** Where Swift lives in a root of its own, its programs run there too. */
  command: (program) => [...(onPath(root) ? [root] : []), program],
  async build(folder, ...flags) {
    await this.compile(
      folder,
      ...(flags.includes("-swift-version") ? flags : [...flags, "-swift-version", "6"]),
      "-wmo",
      "-num-threads",
      "2",
      "-module-name",
      "Program",
      // On Linux, the library Observation has a symbol that nothing defines or needs.
      "-Xlinker",
      "--allow-shlib-undefined",
      "-o",
      "program",
      ...ending(folder, ".swift"),
    );
    return this.command("./program");
  },
  check(folder, version = "6", ...flags) {
    return this.compile(
      folder,
      ...flags,
      "-swift-version",
      version,
      "-wmo",
      "-parse-as-library",
      "-module-name",
      "Program",
      "-emit-sil",
      "-o",
      "/dev/null",
      ...ending(folder, ".swift"),
    );
  },
});

/** Swift 6.0. */
export const swift = swiftWith("swiftc", "in-swift-root");
/** Swift 6.2 or later. */
export const newSwift = swiftWith("swiftc-new", "in-new-swift-root");

/** Runs a program of Swift's toolchain, such as `swift package`. */
export function runSwift(folder, args, env) {
  const [command, ...before] = swift.command("swift");
  return run(folder, command, [...before, ...args], env);
}

/** `home` is the compiler's folder. */
const kotlinWith = (home) => ({
  name: "kotlin",
  needs: ["java"],
  formats: ["kotlin", "kotlinenum"],
  extension: ".kt",
  main: "Main.kt",
  library: join(home, "lib/kotlin-stdlib.jar"),
  compile: (folder, ...args) => runKotlinc(home, folder, ["-Werror", ...args]),
  async build(folder, ...flags) {
    await this.compile(
      folder,
      "-cp",
      COROUTINES,
      ...flags,
      "-d",
      "classes",
      ...ending(folder, ".kt"),
    );
    return ["java", "-ea", "-cp", `classes:${this.library}:${COROUTINES}`, "MainKt"];
  },
});

/** The newest Kotlin. */
export const kotlin = kotlinWith(KOTLIN);
/** Kotlin 2.2.10, which the Android Gradle plugin 9 brings. */
export const oldKotlin = kotlinWith(join(TOOLS, "kotlin-compiler22"));
export const kotlinc = kotlin.compile;

export const java = {
  name: "java",
  needs: ["javac"],
  formats: ["java"],
  flags: ["--dir={package}"],
  extension: ".java",
  main: "Main.java",
  async build(folder) {
    write(folder, { "sources.txt": ending(folder, ".java").join("\n") });
    await must(folder, "javac", [
      "--release",
      "8",
      "-Xlint:all,-options",
      "-Werror",
      "-d",
      "classes",
      "@sources.txt",
    ]);
    return ["java", "-ea", "-cp", "classes", "Main"];
  },
};

const STRICTER = [
  "noUnusedLocals",
  "noUncheckedIndexedAccess",
  "noImplicitOverride",
  "noImplicitReturns",
  "noFallthroughCasesInSwitch",
  "exactOptionalPropertyTypes",
  "erasableSyntaxOnly",
];

export const typescript = {
  name: "ts",
  needs: [],
  formats: ["ts"],
  extension: ".ts",
  main: "main.ts",
  async build(folder) {
    const compilerOptions = {
      strict: true,
      target: "es2022",
      module: "nodenext",
      outDir: "out",
      skipLibCheck: true,
      types: ["node"],
      typeRoots: [join(ROOT, "node_modules/@types")],
    };
    write(folder, {
      "package.json": '{"type":"module"}',
      "tsconfig.json": JSON.stringify({
        compilerOptions: {
          ...compilerOptions,
          ...Object.fromEntries(STRICTER.map((name) => [name, true])),
        },
      }),
    });
    await must(folder, process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc")]);
    return [process.execPath, "out/main.js"];
  },
};

export const python = {
  name: "python",
  needs: ["python3"],
  formats: ["python"],
  extension: ".py",
  main: "main.py",
  async build(folder) {
    await must(folder, process.execPath, [
      join(TOOLS, "pyright/index.js"),
      "--pythonversion",
      "3.9",
      "--warnings",
      ".",
    ]);
    // Importing finds what only the interpreter refuses.
    await must(folder, "python3", [
      "-W",
      "error",
      "-B",
      "-c",
      "import importlib, sys\nfor name in sys.argv[1:]: importlib.import_module(name[:-3])",
      ...ending(folder, ".py").filter((path) => path !== this.main),
    ]);
    return ["python3", "-W", "error", "-B", this.main];
  },
};

export const LANGUAGES = [swift, kotlin, java, typescript, python];

/** Writes the sources into the folder, and generates the language's formats beside them. */
export async function generate(language, folder, sources, ...flags) {
  write(folder, sources);
  const hasEnums = Object.values(sources).some((text) => text.includes("%enum"));
  for (const format of language.formats.filter((name) => hasEnums || !name.endsWith("enum")))
    await mustWhip(
      folder,
      `--format=${format}`,
      ...(language.flags ?? []),
      ...flags,
      ...Object.keys(sources),
    );
}

export function execute(folder, [command, ...args], ...more) {
  return must(folder, command, [...args, ...more]);
}
