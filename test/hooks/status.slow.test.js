// `whip hooks status` is held against a real commit with drift, and the watcher against it.
import test from "ava";
import { MANAGERS, computer, managed, writeScripts } from "../support/managers.js";
import { allowDownloads, ended, mustWhip } from "../support/run.js";
import { edit, read, write } from "../support/scratch.js";
import { cart, repositories } from "../support/shop.js";
import { testWith } from "../support/test-with.js";
import { watch } from "../support/watcher.js";

allowDownloads();

const SKIP =
  "printf 'pre-commit:\\n  commands:\\n    whip: { skip: true }\\n' > lefthook-local.yml";
const FRAMEWORK = "the pre-commit framework";
const EMPTY_CONFIG = "echo 'repos: []' > .pre-commit-config.yaml";

for (const [name, change, reason, env] of [
  ["none", "echo '#!/bin/sh' > .git/hooks/pre-commit", /does not run the check/],
  ["none", "chmod -x .git/hooks/pre-commit", /not executable/],
  ["none", "git config core.hooksPath elsewhere", /no pre-commit hook in elsewhere/],
  ["none", "git config whip.cli /gone/whip.cjs", /cannot find Node or Whip/],
  ["none", "rm .git/hooks/whip-hook", /whip-hook is missing/],
  [
    "none",
    "echo 'pre-commit: { jobs: [run: ls] }' > lefthook.yml && lefthook install",
    /lefthook\.yml does not have the check/,
  ],
  ["husky 9", "git clean -qfdx", /no pre-commit hook/],
  ["husky 9", "sed -i '1i exit 0' .husky/pre-commit", /does not run the check/],
  ["husky 9", "true", /HUSKY/, { HUSKY: "0" }],
  ["husky 8", "git clean -qfdx", /are gone.*\n.*npm install/],
  ["lefthook", "git checkout -q HEAD~ lefthook.yml", /does not have the check/],
  ["lefthook", SKIP, /another of lefthook's configs/],
  [
    "lefthook",
    "sed -i 's/^pre-commit:/&\\n  exclude_tags: [whip]/' lefthook.yml",
    /skips the check/,
  ],
  [
    "lefthook",
    "sed -i 's/elif .*-h >.*/elif false/; s/elif swift.*/elif false/' .git/hooks/pre-commit",
    /cannot find lefthook/,
  ],
  [
    "simple-git-hooks",
    `git checkout -q HEAD~ package.json && ${MANAGERS["simple-git-hooks"].setUp}`,
    /without the check/,
  ],
  [FRAMEWORK, "pre-commit uninstall", /no pre-commit hook/],
  [FRAMEWORK, "true", /SKIP/, { SKIP: "other,whip" }],
  ["none", `${EMPTY_CONFIG} && pre-commit install`, undefined],
  ["none", `${EMPTY_CONFIG} && pre-commit install -f`, /does not have the check/],
]) {
  const each =
    name === FRAMEWORK || change.includes("pre-commit install") ? testWith("pre-commit") : test;
  each(`${name}, after \`${change}\`${env ? ` with ${Object.keys(env)}` : ""}`, async (t) => {
    const { folder, dev } = await managed(t, MANAGERS[name] ?? {});
    await dev.whip(folder, "hooks", "install");
    await dev.commit(folder);
    await dev.sh(folder, change);
    Object.assign(dev.env, env);
    ended(t, await dev.whip(folder, "hooks", "status"), reason ? 1 : 0, reason ?? /are checked/);
    t.is(/cart\.swift: stale/.test((await dev.commit(write(folder, cart("pay")))).all), !reason);
  });
}

test("it covers each repository, also as JSON", async (t) => {
  const [{ flows, ios }, dev] = [await repositories(t), computer(t)];
  await dev.whip(ios, "hooks", "install");
  ended(t, await dev.whip(ios, "hooks", "status"), 0);
  const { code, out } = await dev.whip(flows, "hooks", "status", "--reporter=json");
  t.is(code, 1);
  t.like(JSON.parse(out), {
    ok: false,
    hooks: [
      { repository: ".", checked: false, remedy: "Run `whip hooks install`." },
      { repository: "../ios", checked: true, through: "the plain hook" },
      { repository: "../android", checked: false },
    ],
  });
});

test("a hook that would not find the config does not count", async (t) => {
  const [{ flows }, dev] = [await repositories(t), computer(t)];
  await dev.whip(flows, "hooks", "install");
  await dev.sh(flows, "git mv whip.yml flows.yaml");
  ended(
    t,
    await dev.whip(flows, "hooks", "status", "--config=flows.yaml"),
    1,
    /does not find flows\.yaml/,
  );
  await dev.whip(flows, "hooks", "install", "--config=flows.yaml");
  ended(t, await dev.whip(flows, "hooks", "status", "--config=flows.yaml"), 0);
});

test("the watcher warns once of each hook that is displaced, at its start or later", async (t) => {
  const { flows, ios, android } = await repositories(t);
  const displace = (folder) => writeScripts(folder, { ".git/hooks/pre-commit": "#!/bin/sh\n" });
  for (const folder of [ios, android]) await mustWhip(folder, "hooks", "install");
  displace(ios);
  const watcher = await watch(t, flows);
  await watcher.says(/hook-off: Commits in \.\.\/ios are not checked: .*\n.*whip hooks install/);
  edit(flows, "machines/cart.sm", "go B", "pay B");
  await watcher.until(() => read(ios, "Flows/cart.swift").includes("func pay"));
  displace(android);
  await watcher.says(/Commits in \.\.\/android are not checked/);
  t.is(watcher.count("hook-off"), 2);
});
