import test from "ava";
import fc from "fast-check";
import { formatProblem, toProblem } from "../../build/diagnostics/problem.js";
import { readSource } from "../../build/sources/read.js";
import { FORMATS, targetFor } from "../../build/targets/registry.js";
import { renderMachine } from "../../build/targets/render.js";
import { randomMachine } from "../conformance/machines.js";
import { ROOT, read } from "../support/scratch.js";

const PIECES = [
  ...'{}[]()"\\/%,;:.!<>-&*#\n\t\0é',
  "%%",
  "::",
  "//",
  "/*",
  "nil",
  "pop",
  "push(",
  "Default",
  "Entry",
  "%map",
  "%enum",
  "ctxt",
  "0x",
  "__proto__",
  "<<: ",
  "&a ",
  "*a",
  "- ",
  "!!",
  " ",
  "",
];
const mutations = fc.array(
  fc.tuple(fc.double({ min: 0, max: 1, noNaN: true }), fc.nat(6), fc.constantFrom(...PIECES)),
  { minLength: 1, maxLength: 3 },
);
const targets = await Promise.all(FORMATS.filter((format) => format !== "svg").map(targetFor));

for (const [path, samples] of [
  [
    "flow.sm",
    [
      read(ROOT, "examples/login.sm"),
      read(ROOT, "test/fixtures/machines/counter.sm"),
      randomMachine(1).source,
    ],
  ],
  ["flow.yml", [read(ROOT, "test/fixtures/machines/oven.yml")]],
]) {
  test(`a mutated ${path} ends in a machine that generates code, or in a diagnostic with a place`, async (t) => {
    let accepted = 0;
    const property = fc.asyncProperty(
      fc.constantFrom(...samples),
      mutations,
      fc.nat(),
      async (sample, edits, shift) => {
        const text = edits.reduce((all, [where, length, piece]) => {
          const at = (Math.floor(where * all.length) + shift) % all.length;
          return all.slice(0, at) + piece + all.slice(at + length);
        }, sample);
        const { machine, diagnostics } = await readSource(path, text);
        for (const diagnostic of diagnostics)
          t.regex(
            formatProblem(toProblem(diagnostic)),
            /^flow\.\w+:\d+:\d+ (error|warning) [a-z-]+: (?!.*(Unexpected \w+ token|undefined\.))/,
          );
        if (!machine) return diagnostics.some(({ severity }) => severity === "error");
        accepted++;
        for (const target of targets) await renderMachine(machine, target);
        return true;
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 1000 });
    t.true(accepted > 30, `only ${accepted} were accepted`);
  });
}
