// The examples' own tests, with the code that `whip watch` generates in a module of its own.
import { cpSync } from "node:fs";
import { dirname, join } from "node:path";
import { COROUTINES, kotlin, newSwift, oldKotlin, swift } from "../support/languages.js";
import { must, mustWhip } from "../support/run.js";
import { ROOT, edit, read, scratch, write } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";
import { watch } from "../support/watcher.js";

const JUNIT = "/usr/share/java/junit4.jar";

/** Debian's Swift 6.2 has the module that joins Testing to Foundation, but not its library. */
const NO_OVERLAYS = ["-Xswiftc", "-Xfrontend", "-Xswiftc", "-disable-cross-import-overlays"];
const SWIFTS = [
  ["6.0", swift],
  ["6.2", newSwift],
  ["6.2 with the main actor as the default isolation", newSwift, true],
];
const KOTLINS = [
  ["2.2.10", oldKotlin],
  ["at its newest", kotlin],
];

/** The watcher starts on an empty chart, so the code that is compiled comes from a save. */
async function generated(t, name) {
  const [folder, file] = [scratch(t), `${name}.sm`];
  cpSync(join(ROOT, "examples", name.toLowerCase()), folder, {
    recursive: true,
    filter: (path) => !/generated|\.lock$|\.build/.test(path.slice(ROOT.length)),
  });
  const source = read(folder, file);
  write(folder, { [file]: `%chart ${name}\nstate Empty {}\n` });
  const watcher = await watch(t, folder);
  await watcher.inStep();
  write(folder, { [file]: source });
  await watcher.inStep();
  await mustWhip(folder, "--check", "--strict");
  return folder;
}

// The checkout has its own support code, and the others share theirs. Together they meet each compiler.
for (const [name, swifts, kotlins] of [
  ["Login", SWIFTS.slice(2), KOTLINS.slice(1)],
  ["Search", SWIFTS.slice(0, 1), KOTLINS.slice(0, 1)],
  ["Chat", SWIFTS.slice(1, 2), KOTLINS.slice(1)],
  ["Onboarding", SWIFTS.slice(0, 1), KOTLINS.slice(0, 1)],
  ["Checkout", SWIFTS.slice(1, 2), KOTLINS.slice(1)],
]) {
  for (const [version, compiler, isolates] of swifts)
    testWith(...compiler.needs)(
      `${name}: swift test, by Swift ${version}, in mode 6 and without a warning`,
      async (t) => {
        const folder = join(await generated(t, name), "ios");
        if (isolates) {
          edit(folder, "Package.swift", "tools-version: 6.0", "tools-version: 6.2");
          edit(
            folder,
            "Package.swift",
            /(?<=\.target\(.*)\),$/gm,
            ", swiftSettings: [.defaultIsolation(MainActor.self)]),",
          );
        }
        const [command, ...args] = compiler.command("swift");
        const flags = ["-Xswiftc", "-warnings-as-errors", "-Xlinker", "--allow-shlib-undefined"];
        t.regex(
          await must(folder, command, [...args, "test", ...flags, ...NO_OVERLAYS]),
          /Executed [34] tests, with 0 failures/,
        );
      },
    );

  for (const [version, { compile, library }] of kotlins)
    testWith("java", JUNIT)(
      `${name}: JUnit, by Kotlin ${version}, in explicit API mode and without a warning`,
      async (t) => {
        const folder = join(await generated(t, name), "android");
        const kotlinTest = ["kotlin-test.jar", "kotlin-test-junit.jar"].map((jar) =>
          join(dirname(library), jar),
        );
        const path = (...parts) => [COROUTINES, JUNIT, ...kotlinTest, ...parts].join(":");
        await compile(
          folder,
          "-Xexplicit-api=strict",
          "-cp",
          path(),
          "-d",
          "main",
          "src/generated",
          "src/main",
        );
        await compile(
          folder,
          "-module-name",
          "tests",
          "-cp",
          path("main"),
          "-d",
          "test",
          "src/test",
        );
        const suite = `com.example.${name.toLowerCase()}.${name}Test`;
        t.regex(
          await must(folder, "java", [
            "-cp",
            path("main", "test", library),
            "org.junit.runner.JUnitCore",
            suite,
          ]),
          /OK \([34] tests\)/,
        );
      },
    );
}
