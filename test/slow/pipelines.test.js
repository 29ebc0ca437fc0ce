import { readdirSync } from "node:fs";
import { join } from "node:path";
import { forge } from "../support/forge.js";
import { freshClone } from "../support/fresh-clone.js";
import { JOB_TOKEN, PROVIDERS, SECRET, hosted, packAs, push } from "../support/pipelines.js";
import { allowDownloads, ended, git, mustWhip, run } from "../support/run.js";
import { edit, write } from "../support/scratch.js";
import { cart } from "../support/shop.js";
import { testWith } from "../support/test-with.js";

allowDownloads();

const test = testWith("curl", "rsync");

/** With a Whip that installs in a moment. The first test for each provider installs the real tarball. */
const quickly = async (t, provider) => hosted(t, provider, `--package=${await packAs(t, "1.0.0")}`);

for (const provider of Object.keys(PROVIDERS)) {
  test(`${provider}: as written, it installs its tarball and reads private repositories, and keeps no token`, async (t) => {
    const shop = await hosted(t, provider);
    const request = { event: "request", branch: "pay" };
    await mustWhip(write(shop.flows, cart("pay")), "generate");
    for (const name of ["ios", "flows"]) await push(shop[name], "pay");
    ended(t, await shop.build("flows", request), 1, /cart\.kt/);
    await push(shop.android, "pay");
    for (const name of ["flows", "ios"]) {
      const result = await shop.build(name, request);
      ended(t, result, 0, /No drift/);
      t.regex(result.summary, /\*\*added\*\* event `pay`/);
      t.false(result.all.includes(SECRET));
      const places = [shop.computer.home, join(result.folder, ".git")];
      t.is((await run(shop.top, "grep", ["-rl", SECRET, ...places])).all, "");
    }
    t.deepEqual([...new Set(shop.server.seen.map(({ token }) => token))], [SECRET]);
    if (provider === "gitlab")
      t.deepEqual(
        readdirSync(shop.computer.env.TMPDIR).filter((name) => /^tmp\./.test(name)),
        [],
      );
  });

  test(`${provider}: a version comes from the registry, and WHIP_PACKAGE overrides it`, async (t) => {
    const shop = await hosted(t, provider, "--package=1.2.3");
    for (const version of ["1.2.3", "1.2.4"])
      shop.server.tarballs[version] = await packAs(t, version);
    const env = {
      npm_config_registry: `${shop.server.url}/npm/`,
      npm_config_cache: join(shop.top, "cache"),
    };
    ended(t, await shop.build("ios", { env }), 0, /This is Whip 1\.2\.3/, /No drift/);
    const variables = { WHIP_PACKAGE: "whip-sm@1.2.4" };
    ended(t, await shop.build("ios", { env, variables }), 0, /This is Whip 1\.2\.4/, /No drift/);
  });

  test(`${provider}: a private git URL is built and installed`, async (t) => {
    const shop = await hosted(t, provider);
    const source = await freshClone(t);
    edit(source, "src/cli/launch.ts", /$/, 'console.error("This Whip is from git");\n');
    await git(source, "commit", "-qam", "Say so");
    await git(source, "tag", "v9");
    await git(source, "clone", "-q", "--bare", ".", shop.remote("whip"));
    await mustWhip(
      shop.ios,
      "ci",
      "init",
      provider,
      "--force",
      `--package=${shop.server.url}/shop/whip.git#v9`,
    );
    await push(shop.ios, "main");
    ended(t, await shop.build("ios"), 0, /This Whip is from git/, /No drift/);
  });

  test(`${provider}: a queued merge answers for the drift that it makes, and not for main's`, async (t) => {
    const shop = await quickly(t, provider);
    const { flows } = shop;
    await mustWhip(write(flows, cart("pay")), "generate");
    for (const name of ["flows", "ios", "android"]) await push(shop[name], "pay");
    const queue = { event: "queue", branch: "pay" };

    await git(flows, "switch", "-q", "main");
    edit(flows, "machines/login.sm", "%class Login", "%class SignIn");
    await push(flows, "main");
    ended(t, await shop.build("flows"), 1, /login\.swift/);
    ended(t, await shop.build("flows", queue), 0, /at pay/);

    await git(flows, "revert", "--no-edit", "HEAD");
    edit(flows, "whip.yml", /$/, "  - { format: mermaid, dir: docs }\n");
    await mustWhip(flows, "generate", "--force");
    await push(flows, "main");
    ended(t, await shop.build("flows", queue), 1, /docs\/Cart\.mmd/);
  });

  test(`${provider}: a chart's failing test or broken property fails the sources' pipeline`, async (t) => {
    const shop = await quickly(t, provider);
    const request = { event: "request", branch: "lamp" };
    const lamp = "%chart Lamp state Off { press On {} } state On { press Off {} }\n";
    await mustWhip(write(shop.flows, { "machines/lamp.sm": lamp }), "generate");
    for (const name of ["ios", "android"]) await push(shop[name], "lamp");
    for (const [added, code, said] of [
      [
        'test "on" { press; expect in(On) } possible "off" [in(Off)]',
        0,
        /Lamp: 2 situations, 1 proved/,
      ],
      ['test "off" { press; expect in(Off) }', 1, /failed "off"/],
      ['always "off" [in(Off)]', 1, /broken always "off"/],
    ]) {
      await push(write(shop.flows, { "machines/lamp.sm": lamp + added }), "lamp");
      ended(t, await shop.build("flows", request), code, /No drift/, said);
    }
  });

  test(`${provider}: no token goes to another server, and a missing one is an error`, async (t) => {
    const shop = await quickly(t, provider);
    ended(
      t,
      await shop.build("flows", { token: "" }),
      provider === "github" ? 2 : 1,
      /Cannot fetch/,
    );
    const other = await forge(t, join(shop.top, "remotes"), [SECRET, JOB_TOKEN]);
    edit(shop.flows, "whip.yml", shop.server.url, other.url);
    await push(shop.flows, "main");
    t.regex((await shop.build("flows")).all, /Cannot fetch .*android/);
    t.deepEqual(other.seen, []);
  });
}

test("gitlab: each job uses its own token, on a runner that ran another", async (t) => {
  const shop = await quickly(t, "gitlab");
  for (const token of ["first", "second"]) {
    shop.server.tokens = [token];
    ended(
      t,
      await shop.build("flows", { token: "", variables: { CI_JOB_TOKEN: token } }),
      0,
      /No drift/,
    );
  }
});

for (const provider of ["github", "gitlab"])
  test(`${provider}: the sources as a private submodule, beside one that cannot be read`, async (t) => {
    const shop = await quickly(t, provider);
    const { ios } = shop;
    await git(ios, "submodule", "add", "-q", shop.remote("flows"), "flows");
    edit(ios, ".gitmodules", shop.remote("flows"), "git@127.0.0.1:shop/flows.git");
    await git(ios, "submodule", "add", "-q", shop.remote("android"), "art");
    edit(ios, ".gitmodules", shop.remote("android"), "git@127.0.0.1:shop/closed.git");
    await mustWhip(ios, "generate", "--config=flows/whip.yml", "--only=ios", "--checkout=ios=.");
    await push(ios, "main");
    await push(write(shop.flows, cart("pay")), "main");
    ended(t, await shop.build("ios"), 0, /No drift/);
    await git(join(ios, "flows"), "pull", "-q");
    await push(ios, "pin");
    ended(
      t,
      await shop.build("ios", { event: "request", branch: "pin" }),
      1,
      /cart\.swift(:| is) stale/,
    );
  });
