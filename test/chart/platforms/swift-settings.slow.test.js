// The compilers and settings that apps build with. Xcode 26 makes the main actor a new app's default isolation.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { execute, generate, newSwift, swift } from "../../support/languages.js";
import { ROOT, read, scratch, write } from "../../support/scratch.js";
import { testWith } from "../../support/test-with.js";
import { randomChart } from "../conformance/charts.js";

const HERE = join(ROOT, "test/chart/platforms");
const MAIN_ACTOR = ["-default-isolation", "MainActor"];
const INTERNAL_IMPORTS = ["-enable-upcoming-feature", "InternalImportsByDefault"];
const DOOR = `%class Door
%start Main::Shut
%enum Side
%map Main
%%
Shut { open(to: Side) [to == Side.left] Open {} }
Open {}
%%
`;

for (const [title, compiler, flags] of [
  ["6.0", swift, []],
  ["6.2", newSwift, []],
  ["6.2, with the main actor as the default isolation,", newSwift, MAIN_ACTOR],
])
  for (const mode of ["5", "6"])
    testWith(...compiler.needs)(`Swift ${title} in mode ${mode}`, async (t) => {
      const folder = scratch(t, { "main.swift": read(HERE, "isolation.swift.txt") });
      await generate(compiler, folder, { "Values.sm": read(HERE, "Values.sm"), "Door.sm": DOOR });
      const program = await compiler.build(
        folder,
        "-swift-version",
        mode,
        ...flags,
        ...INTERNAL_IMPORTS,
      );
      t.is(await execute(folder, program), 'Main::Open\nfalse true true true 2 t ["A"]\n');
    });

testWith(...newSwift.needs)(
  "random charts compile with the main actor as the default isolation",
  async (t) => {
    const folder = scratch(t);
    const charts = [0, 1, 2, 3, 4, 5, 9, 19].map((seed) => randomChart(seed));
    const sources = charts.map(({ name, source }) => [`${name}.sm`, source]);
    await generate(newSwift, folder, Object.fromEntries(sources.slice(0, 2)));
    await generate(newSwift, folder, Object.fromEntries(sources.slice(2)), "--support=shared");
    await t.notThrowsAsync(newSwift.check(folder, "6", ...MAIN_ACTOR));
  },
);

testWith(...swift.needs)(
  "a public chart or machine may name a type of a module that it imports",
  async (t) => {
    const folder = scratch(t, { "models/Models.swift": "public struct Order: Sendable {}" });
    await swift.compile(folder, "-emit-module", "-module-name", "Models", "models/Models.swift");
    rmSync(join(folder, "models"), { recursive: true });
    write(folder, { "Impl.swift": "public final class TillImpl {}" });
    await generate(swift, folder, {
      "Shop.sm":
        "%chart Shop\n%access public\n%import swift Models\ntype Order\nstate A { buy(order: Order) nil {} }",
      "Till.sm":
        "%class Till\n%access public\n%import swift Models\n%start Main::A\n%map Main\n%%\nA { buy(order: Order) nil {} }\n%%\n",
    });
    for (const flags of [[], INTERNAL_IMPORTS])
      await t.notThrowsAsync(swift.check(folder, "6", "-I", ".", ...flags));
  },
);

// Combine exists only on Apple's systems, so a small module with the same declarations stands in for it.
for (const [title, compiler, flags] of [
  ["6.0", swift, []],
  ["6.2", newSwift, MAIN_ACTOR],
])
  testWith(...compiler.needs)(
    `Swift ${title}: with observe: combine, a chart is an ObservableObject`,
    async (t) => {
      const folder = scratch(t, { "stand-in/Combine.swift": read(HERE, "Combine.swift.txt") });
      await compiler.compile(
        folder,
        "-emit-module",
        "-emit-library",
        "-static",
        "-module-name",
        "Combine",
        "stand-in/Combine.swift",
      );
      rmSync(join(folder, "stand-in"), { recursive: true });
      write(folder, { "main.swift": read(HERE, "observing.swift.txt") });
      const lamp =
        "%chart Lamp\n%access public\nstate Off { toggle On {} objectWillChange nil {} }\nstate On { toggle Off {} after(1h) Off {} }";
      await generate(
        compiler,
        folder,
        { "Lamp.sm": lamp, "Bell.sm": "%chart Bell\nstate Quiet {}" },
        "--observe=combine",
        "--support=shared",
      );
      t.notRegex(
        read(folder, "Lamp.swift") + read(folder, "WhipSupport.swift"),
        /Observation|@Observable/,
      );
      const program = await compiler.build(
        folder,
        ...flags,
        ...INTERNAL_IMPORTS,
        "-I",
        ".",
        "-L",
        ".",
        "-lCombine",
      );
      t.is(await execute(folder, program), "off\nwill change\non\nwill change\noff\n");
    },
  );
