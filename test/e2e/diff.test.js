import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { flow, sm } from "../support/machines.js";
import { ended, mustWhip, whip } from "../support/run.js";
import { write } from "../support/scratch.js";
import { commitAll, monorepo } from "../support/shop.js";

const BEFORE = sm(
  "A Entry { hello() } {\n go [a()] B { one() }\n go [b()] C {}\n stop [x()] C {}\n quit B {}\n}\nB { back A {} }\nC {}",
);

async function changed(t, after) {
  const folder = await monorepo(t, { "machines/flow.sm": BEFORE });
  await commitAll(folder);
  return write(folder, { "machines/flow.sm": after });
}

test("states, transitions, guards and actions, what each impl needs, and what stored states lose", async (t) => {
  const folder = await changed(
    t,
    sm(
      "A {\n go [b()] C {}\n go [a()] D { two(1) }\n stop [x() && y()] C {}\n}\nC {}\nD { retry nil {} }",
    ),
  );
  t.is(
    await mustWhip(folder, "diff"),
    `Flow (machines/flow.sm): changed
  added   state Main::D
  removed state Main::B
  removed Entry of Main::A: hello()
  added   event retry
  removed event quit
  removed event back
  changed target of Main::A on go [a()]: Main::B → Main::D
  changed action of Main::A on go [a()]: { one() } → { two(1) }
  changed order of guards in Main::A on go: [a()] [b()] → [b()] [a()]
  changed guard of Main::A on stop: [x()] → [x() && y()]
  added   transition Main::D on retry: nil {}
  removed transition Main::A on quit: Main::B {}
  removed transition Main::B on back: Main::A {}
  impl    each impl must now have two(Int), y() -> Bool
  impl    no longer called: hello(), one()
  warning stored snapshots in Main::B no longer restore
  warning stored Kotlin ids change their meaning: 1 was Main::B and is now Main::C; 2 was Main::C and is now Main::D

1 machine changed.
`,
  );
});

test("reformatting and renaming a file are no change", async (t) => {
  const folder = await changed(
    t,
    BEFORE.replaceAll("\n", " // note\r\n").replace(
      "[a()] B { one() }",
      "[(ctxt.a())] jump(Main::B) { one(); }",
    ),
  );
  renameSync(join(folder, "machines/flow.sm"), join(folder, "machines/renamed.sm"));
  t.is(await mustWhip(folder, "diff"), "No change in behaviour.\n");
});

test("whole machines come and go, and a source's text stays text in Markdown", async (t) => {
  const folder = await changed(t, BEFORE.replace("one()", 'one("`` <img src=x> \\n# [a](b)")'));
  rmSync(join(folder, "machines/cart.sm"));
  await commitAll(write(folder, { "machines/new.sm": flow("New") }));
  ended(
    t,
    await whip(folder, "diff", "HEAD~", "--markdown"),
    0,
    /^### `New` .*added$/m,
    /^### `Cart` .*removed$/m,
    /→ ``` \{ one\("`` <img src=x> \\n# \[a\]\(b\)"\) \} ```$/m,
  );
});

test("an unknown revision or a broken source is exit 2", async (t) => {
  const folder = await changed(t, "broken");
  ended(t, await whip(folder, "diff", "nowhere"), 2, /nowhere is not a commit/);
  ended(t, await whip(folder, "diff"), 2, /error syntax/);
});
