import { chmodSync, chownSync, linkSync, lstatSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import test from "ava";
import { WHIP, ended, mustWhip, run, whip } from "../support/run.js";
import { ROOT, contentsOf, filesIn, read, scratch, write } from "../support/scratch.js";
import { folders } from "../support/shop.js";

const [TYPED, TIDY] = [
  "%chart A  state B{go Missing{}}",
  "%chart A\nstate B {\n    go Missing {}\n}\n",
];

test("--check exits with 1 and writes nothing, and a source needs only its syntax right", async (t) => {
  const folder = scratch(t, { "a.sm": TYPED, "b.sm": TIDY });
  ended(
    t,
    await whip(folder, "fmt", "--check", "*.sm"),
    1,
    /^a\.sm is not formatted\. Run whip fmt\.\n$/,
  );
  t.like(JSON.parse((await whip(folder, "fmt", "--check", "a.sm", "--reporter=json")).out), {
    exitCode: 1,
    unformatted: ["a.sm"],
  });
  ended(
    t,
    await whip(folder, "fmt", "--check", "a.sm", "--reporter=github"),
    1,
    /^::error file=a\.sm/,
  );
  t.is(read(folder, "a.sm"), TYPED);
  const { mtimeMs } = statSync(join(folder, "b.sm"));
  ended(t, await whip(folder, "fmt", "a.sm", "b.sm"), 0, /^formatted a\.sm\n$/);
  t.deepEqual([read(folder, "a.sm"), statSync(join(folder, "b.sm")).mtimeMs], [TIDY, mtimeMs]);
  ended(t, await whip(folder, "fmt", "--check", "*.sm"), 0);
});

test("a file that cannot be read is left alone, with exit 2, and the others are formatted", async (t) => {
  const bad = {
    "b.sm": "%chart B\nstate  C { go }",
    "c.sm": `<<<<<<< ours\n${TYPED}`,
    "d.yml": "name:   D",
  };
  const folder = scratch(t, { "a.sm": TYPED, ...bad });
  ended(
    t,
    await whip(folder, "fmt", "b.sm", "c.sm", "d.yml", "gone.sm", "a.sm"),
    2,
    /b\.sm:2:\d+ error syntax/,
    /merge conflict/,
    /no file gone\.sm/,
  );
  for (const [name, text] of Object.entries({ ...bad, "a.sm": TIDY }))
    t.is(read(folder, name), text);
  ended(t, await whip(folder, "fmt"), 2, /whip\.yml/);
});

test("a link stays a link, and a file keeps its permissions", async (t) => {
  const folder = scratch(t, { "real/a.sm": TYPED });
  symlinkSync("real/a.sm", join(folder, "link.sm"));
  chmodSync(join(folder, "real/a.sm"), 0o640);
  await mustWhip(folder, "fmt", "link.sm");
  t.true(lstatSync(join(folder, "link.sm")).isSymbolicLink());
  t.deepEqual(
    [read(folder, "real/a.sm"), statSync(join(folder, "real/a.sm")).mode & 0o777],
    [TIDY, 0o640],
  );
  t.deepEqual(filesIn(join(folder, "real")), ["a.sm"]);
});

(process.getuid?.() === 0 ? test : test.skip)(
  "run as root, it leaves a file to its owner",
  async (t) => {
    const file = join(scratch(t, { "a.sm": TYPED }), "a.sm");
    chownSync(file, 1234, 5678);
    await mustWhip(dirname(file), "fmt", "a.sm");
    t.like({ ...statSync(file), text: read(file) }, { uid: 1234, gid: 5678, text: TIDY });
  },
);

test("a hard link stays one, and its text is whole somewhere when the disk fails at any step", async (t) => {
  const long = `${TYPED}${" ".repeat(200)}`;
  for (let step = 1, isDone = false; !isDone; step++) {
    const folder = scratch(t, { "a.sm": long });
    linkSync(join(folder, "a.sm"), join(folder, "twin"));
    const args = ["-r", join(ROOT, "test/support/faults.cjs"), WHIP, "fmt", "a.sm"];
    isDone = (await run(folder, process.execPath, args, { KILL_AT: step })).code === 0;
    const texts = contentsOf(folder);
    if (isDone) t.deepEqual(texts, { "a.sm": TIDY, twin: TIDY });
    else t.true(texts["a.sm"] === long || texts[".a.sm.whip-tmp"] === TIDY, `step ${step}`);
  }
});

test("a write that fails leaves the source whole", async (t) => {
  const folder = scratch(t, { "a.sm": TYPED, ".a.sm.whip-tmp/in-the-way": "" });
  ended(t, await whip(folder, "fmt", "a.sm"), 2, /a\.sm/);
  t.is(read(folder, "a.sm"), TYPED);
});

test("without files it formats the project's sources, and the apps stay in step", async (t) => {
  const { flows, ios } = folders(t, { "flows/machines/a.sm": TYPED.replace("Missing", "B") });
  write(flows, { "elsewhere.sm": TYPED });
  await mustWhip(flows, "generate");
  const before = contentsOf(ios);
  ended(t, await whip(flows, "fmt"), 0, /formatted machines\/a\.sm/);
  ended(t, await whip(flows, "check"), 0);
  await mustWhip(flows, "generate");
  t.deepEqual([contentsOf(ios), read(flows, "elsewhere.sm")], [before, TYPED]);
});
