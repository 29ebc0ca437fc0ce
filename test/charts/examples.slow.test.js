// The examples' own tests, with the generated code in a module of its own.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { COROUTINES, KOTLIN, kotlinc, swift } from "../support/languages.js";
import { must, mustWhip } from "../support/run.js";
import { ROOT, scratch } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";

const JUNIT = "/usr/share/java/junit4.jar";

async function generated(t, name) {
  const folder = scratch(t);
  cpSync(join(ROOT, "examples", name), folder, {
    recursive: true,
    filter: (path) => !/generated|\.lock$|\.build/.test(path.slice(ROOT.length)),
  });
  await mustWhip(folder, "generate", "--strict");
  return folder;
}

for (const name of ["Login", "Checkout"]) {
  const folderName = name.toLowerCase();

  testWith("swiftc")(`${name}: swift test, in Swift 6 mode and without a warning`, async (t) => {
    const [command, ...args] = swift.command("swift");
    const flags = ["-Xswiftc", "-warnings-as-errors", "-Xlinker", "--allow-shlib-undefined"];
    const output = await must(join(await generated(t, folderName), "ios"), command, [
      ...args,
      "test",
      ...flags,
    ]);
    t.regex(output, /Executed 3 tests, with 0 failures/);
  });

  testWith("java", JUNIT)(
    `${name}: JUnit, in explicit API mode and without a warning`,
    async (t) => {
      const folder = join(await generated(t, folderName), "android");
      const path = (...parts) => [COROUTINES, JUNIT, ...parts].join(":");
      await kotlinc(
        folder,
        "-Xexplicit-api=strict",
        "-cp",
        path(),
        "-d",
        "main",
        "src/generated",
        "src/main",
      );
      await kotlinc(folder, "-module-name", "tests", "-cp", path("main"), "-d", "test", "src/test");
      const all = path("main", "test", join(KOTLIN, "lib/kotlin-stdlib.jar"));
      t.regex(
        await must(folder, "java", [
          "-cp",
          all,
          "org.junit.runner.JUnitCore",
          `com.example.${folderName}.${name}Test`,
        ]),
        /OK \(3 tests\)/,
      );
    },
  );
}
