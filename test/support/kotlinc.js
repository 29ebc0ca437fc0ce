// Starts Kotlin's compiler. Loading its classes is a third of a short run, so the first run saves them in an archive.
import { existsSync, renameSync, rmSync } from "node:fs";
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { must } from "./run.js";

const JVM_FLAGS = [
  "-Xmx4g",
  "-XX:+UseParallelGC",
  "-XX:TieredStopAtLevel=1",
  // The flag above shrinks the code cache to 48 MB, which a long compilation fills. It then dies at random.
  "-XX:ReservedCodeCacheSize=256m",
  "-XX:+IgnoreUnrecognizedVMOptions",
  // A JVM ignores an archive that another version wrote, and need not say so.
  "-Xlog:disable",
];

/** `home` is the compiler's folder. */
export async function runKotlinc(home, folder, args) {
  const archive = join(home, "classes.jsa");
  const draft = `${archive}.${randomUUID()}`;
  const command = [
    ...JVM_FLAGS,
    existsSync(archive) ? `-XX:SharedArchiveFile=${archive}` : `-XX:ArchiveClassesAtExit=${draft}`,
    `-Dkotlin.home=${home}`,
    ...["-cp", join(home, "lib/kotlin-compiler.jar")],
    "org.jetbrains.kotlin.cli.jvm.K2JVMCompiler",
  ];
  try {
    const printed = await must(folder, "java", [...command, ...args], { LC_ALL: "C.UTF-8" });
    if (existsSync(draft)) renameSync(draft, archive);
    return printed;
  } finally {
    rmSync(draft, { force: true });
  }
}
