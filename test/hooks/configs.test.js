// Edits of the managers' configs: in place, undone exactly, or refused with nothing changed.
import { rmSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { parse, stringify } from "yaml";
import { JSON_SYNTAX } from "../../build/project/setup/editing/json-syntax.js";
import { YAML_SYNTAX } from "../../build/project/setup/editing/yaml-syntax.js";
import { follow } from "../support/advice.js";
import {
  MANAGERS,
  TEAM_HOOK,
  computer,
  json,
  managed,
  snapshot,
  writeScripts,
} from "../support/managers.js";
import { seeded } from "../support/random.js";
import { ended, git } from "../support/run.js";
import { edit, read, write } from "../support/scratch.js";
import { cart, repositories } from "../support/shop.js";
import { testWith } from "../support/test-with.js";

const LEFTHOOK = "lefthook install";
const SIMPLE = MANAGERS["simple-git-hooks"].setUp;
const simple = (command) => ({
  "package.json": json({ "simple-git-hooks": { "pre-commit": command } }),
});

for (const [shape, files, setUp] of [
  [
    "jobs, with CRLF and no last line end",
    { ".lefthook.yaml": `pre-commit:\r\n    piped: true\r\n    jobs:\r\n    - run: ${TEAM_HOOK}` },
    LEFTHOOK,
  ],
  [
    "a block of text, and a comment for the next hook",
    {
      ".config/lefthook.yml": `pre-commit:\n  commands:\n    a:\n      run: |\n        ${TEAM_HOOK}\n        # inside\n\n# Pushes.\npre-merge-commit:\n`,
    },
    LEFTHOOK,
  ],
  [
    "only another hook",
    { "lefthook.yml": `commit-msg:\n  commands:\n    a: { run: '${TEAM_HOOK}' }\n` },
    LEFTHOOK,
  ],
  [
    "JSON",
    { "lefthook.json": json({ "pre-commit": { commands: { a: { run: TEAM_HOOK } } } }) },
    LEFTHOOK,
  ],
  [
    "a command that leaves its folder and exits",
    simple(`cd ios; ${TEAM_HOOK}; exit 0 # done`),
    SIMPLE,
  ],
  ["a command with another as its fallback", simple(`${TEAM_HOOK} || false`), SIMPLE],
  [
    "a file of its own in a subfolder",
    {
      "web/package.json": "{}",
      "web/simple-git-hooks.json": `{"commit-msg":${JSON.stringify(TEAM_HOOK)}}`,
    },
    `cd web && ${SIMPLE}`,
  ],
]) {
  test(`${setUp === LEFTHOOK ? "lefthook" : "simple-git-hooks"} with ${shape}`, async (t) => {
    const { folder, dev } = await managed(t, { files, setUp });
    const before = snapshot(folder);
    ended(t, await dev.whip(folder, "hooks", "install"), 0);
    for (const again of ["true", setUp]) {
      await dev.sh(folder, again);
      t.like(await dev.commit(write(folder, { "notes.txt": again })), { code: 0, ran: 1 });
      ended(t, await dev.commit(write(folder, cart("pay"))), 1, /stale/);
      await git(folder, "reset", "-q", "--hard");
    }
    ended(t, await dev.whip(folder, "hooks", "uninstall"), 0);
    rmSync(join(folder, "notes.txt"));
    t.deepEqual(snapshot(folder), before);
  });
}

for (const [file, text, problem, line] of [
  [
    "lefthook.yml",
    "pre-commit: { commands: { a: { run: a } } }\n",
    /1:13 .*in brackets/,
    /^ +whip:$/m,
  ],
  [
    "lefthook.yml",
    "pre-commit:\n  commands: &all\n    a: { run: a }\npre-push:\n  commands: *all\n",
    /3:5 .*something else too/,
    /^pre-commit:$/m,
  ],
  [
    "lefthook.yml",
    "pre-push: &all\n  commands:\n    a: { run: a }\npre-commit:\n  <<: *all\n",
    /5:3 .*something else too/,
    /^pre-commit:$/m,
  ],
  ["lefthook.yml", "pre-commit:\n  commands:\n    whip: { run: a }\n", /3:5 /, /^pre-commit:$/m],
  ["lefthook.yml", "pre-commit:\n\tcommands:\n", /2:1 .*not valid YAML/, /^pre-commit:$/m],
  ["lefthook.yml", "a: &a [*a]\n", /1:1 .*not valid YAML/, /^pre-commit:$/m],
  [
    "lefthook.toml",
    '[pre-commit.commands.a]\nrun = "a"\n',
    /1:1 .*TOML/,
    /^\[pre-commit\.commands\.whip\]$/m,
  ],
  [".pre-commit-config.yaml", "repos: nothing\n", /1:8 .*expected a list/, /^ +- repo: local$/m],
  [".simple-git-hooks.cjs", "module.exports = {};\n", /1:1 .*a program/, /^"pre-commit": "if /m],
  [
    ".simple-git-hooks.json",
    '{\r\n  "pre-commit": ["a"]\r\n}',
    /2:17 .*expected a command/,
    /^"pre-commit"/m,
  ],
]) {
  test(`no repository is touched if one has this ${file}: ${JSON.stringify(text)}`, async (t) => {
    const [{ flows, ios, android }, dev] = [
      await repositories(t, { [`android/${file}`]: text }),
      computer(t),
    ];
    const before = [flows, ios, android].map(snapshot);
    const result = await dev.whip(flows, "hooks", "install");
    ended(
      t,
      result,
      2,
      new RegExp(`android/${file}:${problem.source}`),
      line,
      /Nothing was changed/,
    );
    t.deepEqual([flows, ios, android].map(snapshot), before);
  });
}

for (const [file, text, setUp, withLines] of [
  ["lefthook.toml", "[pre-push.commands.a]\nrun = 'true'\n", LEFTHOOK, (lines) => lines],
  [".simple-git-hooks.cjs", "module.exports = {\n", SIMPLE, (lines) => `${lines}\n};`],
]) {
  test(`the lines that Whip prints for ${file} work`, async (t) => {
    const { folder, dev } = await managed(t, { files: { [file]: text, "package.json": "{}" } });
    const [, lines] = (await dev.whip(folder, "hooks", "install")).out.split("\n\n");
    write(folder, { [file]: text + withLines(lines) });
    ended(t, await dev.whip(folder, "hooks", "install"), 0);
    await dev.sh(folder, setUp);
    ended(t, await dev.whip(folder, "hooks", "status"), 0);
    t.is((await dev.commit(folder)).code, 0);
    ended(t, await dev.commit(write(folder, cart("pay"))), 1, /stale/);
    const before = snapshot(folder);
    ended(t, await dev.whip(folder, "hooks", "uninstall"), 2, /Take out what calls \.whip-hook/);
    t.deepEqual(snapshot(folder), before);
  });
}

test("what the team adds beside Whip's entry, inside the marks or after them, stays", async (t) => {
  const { folder, dev } = await managed(t, { files: { "lefthook.yml": "colors: false\n" } });
  await dev.whip(folder, "hooks", "install");
  edit(folder, "lefthook.yml", "    whip:", "    inside: { run: a }\n$&");
  edit(folder, "lefthook.yml", /$/, "    after: { run: b }\n");
  ended(t, await dev.whip(folder, "hooks", "uninstall"), 0);
  t.is(
    read(folder, "lefthook.yml"),
    "colors: false\npre-commit:\n  commands:\n    inside: { run: a }\npre-merge-commit:\n  commands:\n    after: { run: b }\n",
  );
});

testWith("pre-commit")(
  "the framework's entries follow the config's names for stages, and go even without their marks",
  async (t) => {
    const file = ".pre-commit-config.yaml";
    const values = {
      default_stages: ["pre-push"],
      repos: [{ repo: "meta", hooks: [{ id: "identity" }] }],
    };
    const { folder, dev } = await managed(t, { files: { [file]: stringify(values) } });
    await dev.whip(folder, "hooks", "install");
    const installed = parse(read(folder, file));
    t.deepEqual(
      installed.repos[1].hooks.flatMap(({ stages }) => stages),
      ["pre-commit", "pre-merge-commit"],
    );
    ended(
      t,
      await dev.whip(write(folder, { [file]: stringify(installed) }), "hooks", "uninstall"),
      0,
    );
    t.is(read(folder, file), stringify(values));
  },
);

test("a write that fails, in the last repository, undoes those before it", async (t) => {
  const files = { "ios/package.json": "{}", "android/lefthook.yml": "colors: false\n" };
  const [{ flows, ios, android }, dev] = [await repositories(t, files), computer(t)];
  writeScripts(flows, { ".git/hooks/pre-commit": "#!/bin/sh\n" });
  for (const [folder, obstacle] of [
    [android, "..whip-hook.whip-tmp/in-the-way"],
    [android, ".git/config.lock"],
    [ios, ".husky/_/h/in-the-way"],
  ]) {
    write(folder, { [obstacle]: "" });
    const before = [flows, ios, android].map(snapshot);
    ended(t, await dev.whip(flows, "hooks", "install", "--husky"), 2);
    t.deepEqual([flows, ios, android].map(snapshot), before, obstacle);
    rmSync(join(folder, obstacle.replace("/in-the-way", "")), { recursive: true });
  }
});

test("it says how to commit files that git ignores, or would give no execute bit", async (t) => {
  const files = { ".gitignore": "whip-hook\n", ".githooks/README": "" };
  const setUp = "git config core.hooksPath .githooks && git config core.fileMode false";
  const { folder, dev } = await managed(t, { files, setUp });
  await follow(t, folder, await dev.whip(folder, "hooks", "install"));
  t.regex(
    await git(folder, "ls-files", "--stage", ".githooks"),
    /100755 .*pre-commit\n100755 .*pre-merge-commit\n.*whip-hook/,
  );
});

test("hooks that are turned off, and a runner of a later Whip's, are left alone", async (t) => {
  const { folder, dev } = await managed(t, MANAGERS.lefthook);
  await dev.whip(folder, "hooks", "install");
  edit(folder, ".whip-hook", "version 3", "version 99");
  ended(t, await dev.whip(folder, "hooks", "install"), 2, /Upgrade Whip/);
  await git(folder, "config", "core.hooksPath", "/dev/null");
  ended(t, await dev.whip(folder, "hooks", "install"), 2, /hooks-off/);
  ended(t, await dev.whip(folder, "hooks", "status"), 1);
});

const OURS = { isWhips: (value) => value?.run === "ours" };

test("on random configs, an edit adds just its entry, and is undone byte for byte", (t) => {
  for (let seed = 0; seed < 400; seed++) {
    const { pick, chance, times } = seeded(seed);
    const command = () => ({
      run: pick(["a", "a: b # c", "two\nlines\n", "é ".repeat(50), "# whip: end"]),
    });
    const hook = () => ({
      ...(chance(60)
        ? { commands: Object.fromEntries(times(1, 2, (n) => [`c${n}`, command()])) }
        : {}),
      ...(chance(40) ? { jobs: times(1, 2, command) } : { piped: true }),
    });
    const values = Object.fromEntries(times(1, 3, () => [pick(["a", "hook", "z"]), hook()]));
    const isJson = chance(40);
    const printed = isJson
      ? JSON.stringify(values, undefined, pick([0, 2, 4, "\t"]))
      : stringify(values, { indent: pick([2, 4]), indentSeq: chance(50) })
          .replace(/^\w.*/gm, (line) => pick([line, `${line} # a`, `\n# b\n${line}`]))
          .trimEnd();
    const text =
      `${pick(["", "\uFEFF"])}${printed}${pick(["", "\n", "\n\n", isJson ? "\n// c" : "\n# c"])}`.replaceAll(
        "\n",
        pick(["\n", "\r\n"]),
      );
    const syntax = isJson ? JSON_SYNTAX : YAML_SYNTAX;
    const [key, addition] = pick([
      ["commands", { whip: { run: "ours" } }],
      ["jobs", [{ run: "ours" }]],
    ]);
    const expected = JSON.parse(JSON.stringify(syntax.read(text)));
    const had = (expected.hook ??= {})[key];
    expected.hook[key] = key === "jobs" ? [...(had ?? []), ...addition] : { ...had, ...addition };
    const edited = syntax.add(text, ["hook", key], addition);
    t.deepEqual(JSON.parse(JSON.stringify(syntax.read(edited))), expected, `seed ${seed}`);
    t.is(syntax.remove(edited, OURS), text, `seed ${seed}`);
  }
});
