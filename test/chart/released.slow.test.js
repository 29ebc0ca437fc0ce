// test/fixtures/released-charts has a chart, a host for each language, and stored snapshots. printed.txt is what each
// host printed with the code of output revision 3, and revision-3/ has that code in TypeScript. Never change any of them.
import { join } from "node:path";
import test from "ava";
import { Sandbox } from "../../build/chart/interpreter/sandbox.js";
import { chartOf } from "../proving/support.js";
import { LANGUAGES, execute, generate, typescript } from "../support/languages.js";
import { ROOT, read, scratch } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";

const FIXTURE = join(ROOT, "test/fixtures/released-charts");
const [SOURCE, SNAPSHOTS, PRINTED] = ["Parcel.sm", "snapshots.txt", "printed.txt"].map((name) =>
  read(FIXTURE, name),
);

for (const language of LANGUAGES)
  testWith(...language.needs)(
    `${language.name}: a released chart, host and snapshots print what they did`,
    async (t) => {
      const folder = scratch(t, {
        [language.main]: read(FIXTURE, "hosts", language.main),
        "snapshots.txt": SNAPSHOTS,
      });
      for (const flags of [[], ["--support=shared"]]) {
        await generate(language, folder, { "Parcel.sm": SOURCE }, ...flags);
        t.is(await execute(folder, await language.build(folder)), PRINTED, flags.join());
      }
    },
  );

test("released code restores today's snapshots, so an app can go back a version", async (t) => {
  const chart = await chartOf(SOURCE);
  const rewritten = SNAPSHOTS.trim()
    .split("\n")
    .map((snapshot) => {
      const sandbox = Object.assign(new Sandbox(chart, { call() {}, log() {} }), {
        now: 1_700_000_040_000,
      });
      // Restoring would fail the task, and so change what the host is told.
      return !snapshot.includes("=running") && sandbox.runner.restore(snapshot)
        ? sandbox.runner.snapshot()
        : snapshot;
    });
  t.regex(rewritten.join(), /Coming\/2\.delay=120000/);
  const folder = scratch(t, {
    "Parcel.ts": read(FIXTURE, "revision-3/Parcel.ts"),
    "main.ts": read(FIXTURE, "hosts/main.ts"),
    "snapshots.txt": rewritten.join("\n"),
  });
  t.is(await execute(folder, await typescript.build(folder)), PRINTED);
});
