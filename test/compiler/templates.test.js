import { chmodSync, mkdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { sm } from "../support/machines.js";
import { ended, run, whip } from "../support/run.js";
import { ROOT, contentsOf, filesIn, read, scratch } from "../support/scratch.js";

const LIFT =
  "name: Lift\npackage: org.example\nstates: [DOWN, UP, Xyz]\ntransitions:\n  UP: { lower: DOWN, jam: Xyz }\n  DOWN: { raise: UP, jam: DOWN }\nmaker: Nuts & Bolts\nfloors: [1, 2]\n";
const generator = (folder, ...args) =>
  run(folder, process.execPath, [join(ROOT, "dist/state-machine-generator.cjs"), ...args]);

test("names, the three blocks, Handlebars after both signs, extra keys and capitalize", async (t) => {
  const folder = scratch(t, {
    "lift.yml": LIFT,
    "t/XyzParts/Xyz.txt": `package com.ciplogic.statemachine;
{{maker}} / {{{maker}}}
  // BEGIN_STATES: Xyz.STATE_NAME,
  SAMPLE,
  // END_STATES
  # BEGIN_TRANSITIONS: FROM_STATE -TRANSITION_NAME- TO_STATE
  # END_TRANSITIONS
  // BEGIN_TRANSITION_SET: TRANSITION_NAME("TRANSITION_NAME")
  // END_TRANSITION_SET
    // BEGIN_HANDLEBARS
    // {{#each transitionSet}}
//   can{{capitalize this}}
    //tight
    //
    // {{/each}}
    dropped
    // END_HANDLEBARS
#BEGIN_HANDLEBARS
#{{#each floors}}
# {{this}} of {{../name}}
#{{/each}}
#END_HANDLEBARS
`,
  });
  ended(t, await generator(folder, "t", "lift.yml"), 0);
  t.is(
    read(folder, "org/example/LiftParts/Lift.txt"),
    `package org.example;
Nuts &amp; Bolts / Nuts & Bolts
Lift.DOWN,\nLift.UP,\nLift.Xyz,
UP -lower- DOWN\nUP -jam- Xyz\nDOWN -raise- UP\nDOWN -jam- DOWN
lower("lower")\njam("jam")\nraise("raise")
      canLower\n    tight\n\n      canJam\n    tight\n\n      canRaise\n    tight\n
 1 of Lift\n 2 of Lift
`,
  );
});

test("a .sm source reaches a template, with its Default transitions", async (t) => {
  const folder = scratch(t, {
    "a.sm": sm("A { go [ok()] NextStep { act() } }\nNextStep {}\nDefault { reset A {} }"),
    "t/Xyz.txt": "{{#each transitions}}{{startState}} {{name}} {{guard}} {{endState}};{{/each}}",
  });
  ended(t, await whip(folder, "--format=t", "a.sm"), 0);
  t.is(
    read(folder, "Flow.txt"),
    "MAIN_A go ok() MAIN_NEXT_STEP;MAIN_A reset  MAIN_A;MAIN_NEXT_STEP reset  MAIN_A;",
  );
});

test("a binary file is copied, and a run bit is kept", async (t) => {
  const binary = Buffer.from("\0\xFFXyz {{\r\n", "latin1");
  const folder = scratch(t, { "lift.yml": LIFT, "t/icon.bin": binary, "t/run.sh": "echo Xyz\n" });
  chmodSync(join(folder, "t/run.sh"), 0o755);
  ended(t, await whip(folder, "--format=t", "--dir=out", "lift.yml"), 0);
  t.deepEqual(readFileSync(join(folder, "out/icon.bin")), binary);
  t.deepEqual(
    ["run.sh", "icon.bin"].map((name) => statSync(join(folder, "out", name)).mode & 0o100),
    [0o100, 0],
  );
});

for (const [template, message] of [
  [
    "a\n// BEGIN_STATES: STATE_NAME\nb\n",
    /t\/bad\.txt:2:1 error template: This BEGIN_STATES block never ends/,
  ],
  [
    "// BEGIN_STATES: STATE_NAME\n// END_STATES\n\n{{shout name}}\n",
    /t\/bad\.txt:4:1 error template: .*Missing helper: "shout"/,
  ],
  ["a\n{{#each states}}\nb\n", /t\/bad\.txt:2:1 error template: .*never ends/],
  ["a\n\n{{#each states}}\n{{/if}}\n", /t\/bad\.txt:3:1 error template: .*each doesn't match if/],
]) {
  test(`a bad template gets its line, and nothing is written: ${message.source}`, async (t) => {
    const folder = scratch(t, { "lift.yml": LIFT, "t/bad.txt": template, "t/good.txt": "Xyz" });
    ended(t, await generator(folder, "t", "lift.yml"), 2, message);
    t.deepEqual(filesIn(folder), ["lift.yml", "t/bad.txt", "t/good.txt"]);
  });
}

test("no output leaves the output folder by a link", async (t) => {
  const [folder, outside] = [scratch(t, { "lift.yml": LIFT, "t/sub/a.txt": "a" }), scratch(t)];
  mkdirSync(join(folder, "out"));
  symlinkSync(outside, join(folder, "out/sub"));
  ended(t, await whip(folder, "--format=t", "--dir=out", "lift.yml"), 2, /outside-checkout/);
  t.deepEqual(filesIn(outside), []);
});

test("state-machine-generator writes into the package's folders, and leaves an __init__.py where there is none", async (t) => {
  const folder = scratch(t, {
    "lift.yml": LIFT,
    "bare.yml": LIFT.replace("org.example", "."),
    "__init__.py": "mine = 1\n",
  });
  for (const args of [
    ["java", "lift.yml"],
    ["python", "lift.yml"],
    ["python", "bare.yml"],
  ])
    ended(t, await generator(folder, ...args), 0);
  t.like(contentsOf(folder), { "__init__.py": "mine = 1\n", "org/example/__init__.py": "" });
  for (const path of [
    "LiftStateMachine.py",
    "org/example/LiftState.java",
    "org/example/LiftStateMachine.java",
    "org/example/impl/LiftDataEvent.java",
  ])
    t.true(filesIn(folder).includes(path), path);
  ended(t, await generator(folder, "jaav", "lift.yml"), 2, /Did you mean java\?/);
  ended(t, await generator(folder), 2, /missing required argument/);
});
