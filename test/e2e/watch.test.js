import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import test from "ava";
import { flow } from "../support/machines.js";
import { WHIP, WHIP_WORDS, ended, mustWhip, start, whip } from "../support/run.js";
import { ROOT, contentsOf, edit, filesIn, read, write } from "../support/scratch.js";
import { folders } from "../support/shop.js";
import { adopt, watch } from "../support/watcher.js";

const login = (event) => ({ "machines/login.sm": flow("Login", event) });
const has = ({ ios, android }, event) =>
  read(ios, "Flows/login.swift").includes(`func ${event}(`) &&
  read(android, "src/login.kt").includes(`fun ${event}(`);

const SAVES = {
  inPlace: (path, text) => write(path, { "": text }),
  truncateThenWrite(path, text) {
    const handle = openSync(path, "w");
    for (const part of text.match(/[^]{1,20}/g)) writeSync(handle, part);
    closeSync(handle);
  },
  writeThenRename(path, text) {
    write(`${path}.tmp`, { "": text });
    renameSync(`${path}.tmp`, path);
  },
  withSwapAndBackup(path, text) {
    write(join(path, ".."), { ".login.sm.swp": "\0swap", ".#login.sm": "lock", 4913: "" });
    renameSync(path, `${path}~`);
    write(path, { "": text });
  },
};

for (const flags of [[], ["--poll"]]) {
  test(`every way of saving rewrites both checkouts, with a line for each ${flags}`, async (t) => {
    const shop = folders(t);
    const watcher = await watch(t, shop.flows, ...flags);
    await watcher.says(/watching 2 machines for ios, android/);
    for (const [way, save] of Object.entries(SAVES)) {
      save(join(shop.flows, "machines/login.sm"), flow("Login", way));
      await watcher.says(/machines\/login\.sm → ios: login\.swift · android: login\.kt \(\d+ ms\)/);
      t.true(has(shop, way), way);
    }
    ended(t, await whip(shop.flows, "--check"), 0);
    t.is(watcher.count("→"), 5, watcher.all);
  });

  test(`it follows added, renamed and deleted sources, and a folder made again ${flags}`, async (t) => {
    const { flows, ios } = folders(t);
    edit(flows, "whip.yml", "machines/*.sm", "machines/**/*.sm");
    const watcher = await watch(t, flows, ...flags);
    const outputs = (...names) =>
      watcher.until(
        () => filesIn(join(ios, "Flows")).join() === names.map((name) => `${name}.swift`).join(),
      );
    write(flows, { "machines/deep/er/new.sm": flow("New") });
    await outputs("cart", "login", "new");
    renameSync(join(flows, "machines/cart.sm"), join(flows, "machines/deep/basket.sm"));
    await outputs("basket", "login", "new");
    rmSync(join(flows, "machines/deep/er"), { recursive: true });
    await outputs("basket", "login");
    for (const name of ["first", "second"]) {
      rmSync(join(flows, "machines"), { recursive: true });
      write(flows, { [`machines/${name}.sm`]: flow("Again") });
      await outputs(name);
    }
    write(flows, { "machines/second.sm": flow("Again", "later") });
    await watcher.inStep();
    t.pass();
  });
}

test("a half-typed or empty source is reported once, its last output stays, and the mend is said", async (t) => {
  const shop = folders(t);
  const watcher = await watch(t, shop.flows);
  for (const text of ["", "%class Login\n%start Main::A\n%map Main\n%%\nA { go"]) {
    write(shop.flows, { "machines/login.sm": text });
    await watcher.says(text === "" ? /has no %start/ : /login\.sm:5:7 error syntax/);
    t.true(has(shop, "go"));
  }
  write(shop.flows, { "machines/cart.sm": flow("Cart", "pay") });
  await watcher.says(/cart\.sm → ios/);
  write(shop.flows, login("depart"));
  await watcher.says(/mended machines\/login\.sm/);
  t.true(has(shop, "depart"));
  t.is(watcher.count("error syntax"), 1);
});

test("whip.yml, links and templates reload, and it outlives a broken config, at the start too", async (t) => {
  const { top, flows, ios } = folders(t, { "flows/tpl/Xyz.txt": "one", "moved/.keep": "" });
  const good = read(flows, "whip.yml");
  const watcher = await watch(t, write(flows, { "whip.yml": "name: [" }));
  await watcher.says(/whip\.yml:\d+:\d+ error/);
  write(flows, { "whip.yml": `${good}  - { checkout: ios, format: tpl }\n` });
  await watcher.says(/mended whip\.yml/);
  write(flows, { "tpl/Xyz.txt": "two" });
  await watcher.until(() => read(ios, "Login.txt") === "two");
  write(flows, { "whip.yml": `${good}oops: 1\n` });
  await watcher.says(/unknown-key/);
  write(flows, { "whip.yml": good });
  await watcher.until(() => !existsSync(join(ios, "Login.txt")));
  await mustWhip(flows, "link", "ios", "../moved");
  await watcher.until(() => existsSync(join(top, "moved/Flows/login.swift")));
  t.is(watcher.count("unknown-key"), 1);
});

test("it restores a deleted output, and leaves a hand edit until the source changes", async (t) => {
  const shop = folders(t);
  const watcher = await watch(t, shop.flows);
  for (const path of ["Flows/login.swift", "Flows"]) {
    rmSync(join(shop.ios, path), { recursive: true });
    await watcher.inStep();
  }
  write(shop.ios, { "Flows/login.swift": "my experiment" });
  await watcher.says(/login\.swift was edited by hand/);
  write(shop.flows, { "machines/cart.sm": flow("Cart", "pay") });
  await watcher.says(/cart\.sm → ios/);
  t.is(read(shop.ios, "Flows/login.swift"), "my experiment");
  write(shop.flows, login("depart"));
  await watcher.says(/backed up ios: Flows\/login\.swift/);
  t.deepEqual(Object.values(contentsOf(join(shop.flows, ".whip/backups"))), ["my experiment"]);
  t.is(watcher.count("edited by hand"), 1);
});

test("a checkout that vanishes is not made again, and catches up when it returns", async (t) => {
  const shop = folders(t);
  const watcher = await watch(t, shop.flows);
  renameSync(shop.ios, `${shop.ios}-away`);
  await watcher.says(/missing-checkout/);
  write(shop.flows, login("depart"));
  await watcher.says(/→ android: login\.kt/);
  t.false(existsSync(shop.ios));
  renameSync(`${shop.ios}-away`, shop.ios);
  await watcher.inStep();
  t.is(watcher.count("missing-checkout"), 1);
});

for (const [code, message] of [
  ["ENOSPC", "the disk is full"],
  ["EROFS", "the disk is read-only"],
]) {
  test(`when ${message} it says so once, and recovers by itself`, async (t) => {
    const shop = folders(t);
    const env = { FAULT_FLAG: join(shop.top, "flag"), FAULT_PATH: shop.ios };
    const watcher = await adopt(
      t,
      start(
        shop.flows,
        process.execPath,
        ["-r", join(ROOT, "test/support/faults.cjs"), WHIP, "watch"],
        env,
      ),
      shop.flows,
    );
    const before = contentsOf(shop.ios);
    write(shop.top, { flag: code });
    for (const event of ["depart", "again"]) {
      write(shop.flows, login(event));
      await watcher.says(/→ android/);
    }
    t.is(read(shop.ios, "Flows/login.swift"), before["Flows/login.swift"]);
    rmSync(env.FAULT_FLAG);
    await watcher.inStep();
    t.is(watcher.count(`error file-system: .*${message}`), 1);
    t.deepEqual(filesIn(shop.ios), Object.keys(before));
  });
}

test("a save touches only its own outputs, and generate beside the watcher is safe", async (t) => {
  const shop = folders(t);
  const watcher = await watch(t, shop.flows);
  const stamp = () => statSync(join(shop.ios, "Flows/cart.swift"), { bigint: true }).ctimeNs;
  const before = stamp();
  for (let round = 0; round < 4; round++) {
    const others = [whip(shop.flows, "generate"), whip(shop.flows, "generate")];
    SAVES.writeThenRename(join(shop.flows, "machines/login.sm"), flow("Login", `e${round}`));
    for (const result of await Promise.all(others)) ended(t, result, 0);
  }
  await watcher.inStep();
  t.deepEqual(
    [stamp(), watcher.err, existsSync(join(shop.flows, ".whip/backups"))],
    [before, "", false],
  );
});

(process.platform === "linux" ? test : test.skip)(
  "it watches no app tree, and works with few open files",
  async (t) => {
    const shop = folders(
      t,
      Object.fromEntries(
        Array.from({ length: 150 }, (_, n) => [`flows/machines/m${n}.sm`, flow(`M${n}`)]),
      ),
    );
    for (let n = 0; n < 1000; n++) mkdirSync(join(shop.ios, `Pods/p${n}`), { recursive: true });
    const watcher = await adopt(
      t,
      start(shop.flows, "sh", ["-c", 'ulimit -n 64 && exec "$@"', "sh", ...WHIP_WORDS, "watch"]),
      shop.flows,
    );
    write(shop.flows, login("depart"));
    await watcher.until(() => has(shop, "depart"));
    const info = `/proc/${watcher.child.pid}/fdinfo`;
    const watches = readdirSync(info).flatMap(
      (name) =>
        (existsSync(join(info, name)) &&
          readFileSync(join(info, name), "utf8").match(/^inotify/gm)) ||
        [],
    );
    t.true(watches.length > 0 && watches.length < 20, `${watches.length} watches`);
    t.is(watcher.err, "");
  },
);
