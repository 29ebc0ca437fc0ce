// What outlasts a single event: a device's sleep, a chart that the app drops, and an exception that ends a program.
import { join } from "node:path";
import test from "ava";
import {
  execute,
  generate,
  java,
  kotlin,
  oldKotlin,
  python,
  typescript,
} from "../../support/languages.js";
import { must } from "../../support/run.js";
import { ROOT, read, scratch } from "../../support/scratch.js";
import { testWith } from "../../support/test-with.js";
import { sealed } from "../conformance/damage.js";

const HERE = join(ROOT, "test/chart/platforms");

/** The program moves the wall clock by writing to clock.txt. As in a device's sleep, the steady clock does not move with it. */
async function runNap(t, language, main) {
  const folder = scratch(t, {
    [language.main]: read(HERE, main),
    "clock.txt": "+0",
    "late.txt": sealed("chart1 Nap Dozing Dozing/1=over"),
  });
  await generate(language, folder, { "Nap.sm": read(HERE, "Nap.sm") });
  const program = await language.build(folder);
  return must(
    folder,
    "faketime",
    ["-m", "--exclude-monotonic", "-f", "+0", "env", "-u", "FAKETIME", ...program],
    {
      FAKETIME_TIMESTAMP_FILE: join(folder, "clock.txt"),
      FAKETIME_NO_CACHE: "1",
      FAKETIME_FORCE_MONOTONIC_FIX: "0",
    },
  );
}

for (const [version, compiler] of [
  ["2.2.10", oldKotlin],
  ["at its newest", kotlin],
])
  testWith("java", "faketime")(
    `Kotlin ${version}: virtual time, dropped charts, and a deadline that passes in sleep`,
    async (t) => {
      t.is(
        await runNap(t, compiler, "Nap.kt.txt"),
        "virtual true true\na long wait true\ncollected, but for the busy one true\nwoke true\n",
      );
    },
  );

testWith("javac", "faketime")("Java: a deadline that passes in sleep", async (t) => {
  t.is(await runNap(t, java, "Nap.java.txt"), "woke true\n");
});

testWith("python3")("Python: a transition completes whatever the host raises", async (t) => {
  const folder = scratch(t, { "main.py": read(HERE, "raising.py.txt") });
  await generate(python, folder, {
    "Hop.sm": `%chart Hop
      action act() query ask(): Bool task work()
      state A { Exit { act() } go [ask()] A {} go B { act() } }
      state B { Entry { act() } begin C {} }
      state C { Run work() work.failed A {} }`,
  });
  t.deepEqual((await execute(folder, await python.build(folder))).trim().split("\n"), [
    "CancelledError b",
    "KeyboardInterrupt b",
    "SystemExit b",
    "Odd b",
    "KeyboardInterrupt b",
    "task Odd a",
  ]);
});

test("TypeScript: a million traced events fit into a small heap", async (t) => {
  const folder = scratch(t, {
    "main.ts": `import { Lamp } from "./Lamp.js";
const lamp = new Lamp();
for (let count = 0; count < 1_000_000; count++) lamp.toggle();
console.log(lamp.trace().split("send:toggle").length - 1);`,
  });
  await generate(typescript, folder, {
    "Lamp.sm": "%chart Lamp\n%trace 200\nstate Off { toggle On {} }\nstate On { toggle Off {} }",
  });
  const [node, main] = await typescript.build(folder);
  const kept = Number(await must(folder, node, ["--max-old-space-size=32", main]));
  t.true(kept >= 200 && kept <= 300, `${kept} inputs`);
});
