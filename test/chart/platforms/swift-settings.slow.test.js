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
      t.is(await execute(folder, program), "Main::Open\nfalse true true true 2 t\n");
    });

testWith(...newSwift.needs)(
  "random charts compile with the main actor as the default isolation",
  async (t) => {
    const folder = scratch(t);
    const charts = [0, 1, 2, 3, 4, 5, 9, 19].map(randomChart);
    await generate(
      newSwift,
      folder,
      Object.fromEntries(charts.map(({ name, source }) => [`${name}.sm`, source])),
    );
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
