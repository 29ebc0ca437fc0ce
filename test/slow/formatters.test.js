// The first lines of generated code keep real formatters off it.
import { join } from "node:path";
import { swift } from "../support/languages.js";
import { must, mustWhip, run } from "../support/run.js";
import { ROOT, contentsOf, read, scratch, write } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";
import { onPath } from "../support/tools.js";

/** The formatter leaves the files as they are, and would not without the line that opts out. */
async function leavesAlone(t, formats, optOut, format) {
  const folder = scratch(t);
  for (const name of formats)
    await mustWhip(folder, "--format", name, join(ROOT, "examples/classic/login.sm"));
  const generated = contentsOf(folder);
  await format(folder, Object.keys(generated));
  t.deepEqual(contentsOf(folder), generated);

  const [name] = Object.keys(generated).filter((path) => /^login/i.test(path));
  const unprotected = generated[name].replace(optOut, "");
  await format(write(folder, { [name]: unprotected }), [name]);
  t.not(read(folder, name), unprotected);
}

testWith("swiftc")("swift-format", (t) => {
  const program = onPath("swift-format") ?? "/usr/libexec/swift/bin/swift-format";
  const [command, ...args] = swift.command(program);
  return leavesAlone(t, swift.formats, "// swift-format-ignore-file\n", (folder, files) =>
    must(folder, command, [...args, "--in-place", ...files]),
  );
});

testWith("ktlint")("ktlint", (t) =>
  leavesAlone(t, ["kotlin", "kotlinenum"], '"ktlint", ', (folder, files) =>
    run(folder, "ktlint", ["--format", ...files]),
  ),
);

testWith("ruff")("Ruff", (t) =>
  leavesAlone(t, ["python"], "# fmt: off\n", async (folder, files) => {
    await must(folder, "ruff", [
      "check",
      "--no-cache",
      "--select=ALL",
      "--ignore=PGH004",
      "--fix",
      ...files,
    ]);
    await must(folder, "ruff", ["format", "--no-cache", ...files]);
  }),
);
