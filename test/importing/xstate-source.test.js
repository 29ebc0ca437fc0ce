// `whip import` on XState machines as their authors write them.
import { cpSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { ended, whip } from "../support/run.js";
import { ROOT, contentsOf, edit, read, scratch, write } from "../support/scratch.js";
import { imported } from "./support.js";

function fixtures(t) {
  const folder = scratch(t);
  cpSync(join(ROOT, "test/fixtures/xstate"), folder, { recursive: true });
  return folder;
}

const machineWith = (state, top = "") =>
  `${top}\ncreateMachine({ context: { n: 0 }, initial: "a", states: { b: {},\na: ${state} } });`;

test("version 5, with its imports, types, input, output, errors, a callback and a child", async (t) => {
  const folder = fixtures(t);
  ended(
    t,
    await whip(folder, "import", "order.ts", "--dir", "flows"),
    0,
    /wrote flows.Order\.sm\nwrote flows.Code\.sm/,
  );
  edit(
    folder,
    "flows/Order.sm",
    /$/,
    `test "it retries once, and then pays" {
      given givenCustomer = "c"; given isFraud = false; given placedAtAfterPayingDone = any
      ignored pay(Method.card)
      lineAdd(Line("tea", 2)); lineAdd(Line("cup", 0))
      expect lines.isEmpty
      watchNetwork.opened; watchNetwork.item(WatchNetworkEvent.offline)
      expect problem == "offline"
      lineAdd(Line("tea", 2)); pay(Method.card); code.enter("1"); pay(Method.card)
      expect code?.to == "c"
      code.enter("1234"); charge.failed; charge.failed(Failure("declined"))
      expect in(basket) && problem == "declined" && lines.isEmpty
      lineAdd(Line("tea", 1)); pay(Method.card); code.enter("1234"); wait 30s
      pay(Method.card); code.enter("1234"); charge.done(ChargeResult("r1"))
      called report("c")
      expect in(paid) && receipt == "r1"
    }`,
  );
  ended(t, await whip(folder, "test", "flows/Order.sm"), 0, /1 passed/);
  t.regex(
    read(folder, "flows/Order.sm"),
    /\/\/ Its code is at order\.ts:\d+\.\naction report\(customer: String\)/,
  );
  t.regex(
    read(folder, "flows/Order.sm"),
    /^var tries: Int = 0$[^]*^repeatable stream watchNetwork/m,
  );

  const before = contentsOf(folder);
  ended(
    t,
    await whip(folder, "import", "order.ts", "--dir", "flows"),
    2,
    /Order\.sm is there already/,
  );
  t.deepEqual(contentsOf(folder), before);
});

test("the import ends with all that is left to do, and --strict fails on it", async (t) => {
  const folder = fixtures(t);
  const { out, err, code } = await whip(folder, "import", "order.ts");
  t.is(code, 0);
  t.regex(out, /^task code\(to: String\): \w+$/m);
  for (const task of [
    /order\.ts:5:\d+ warning left-to-do: \.\/missing cannot be read/,
    /Write the query isFraud in the host/,
    /Write the query placedAtAfterPayingDone/,
    /Write the task code in the host\. It is a machine, which --dir/,
    /Give the apps a type Date/,
  ])
    t.regex(err, task);
  t.is(Number(/^(\d+) things left to do:$/m.exec(err)[1]), err.trimEnd().split("\n").length - 1);
  t.like(await whip(folder, "import", "order.ts", "--strict"), { code: 2, out });
  write(folder, { "plain.ts": machineWith("{ on: { go: 'b' } }") });
  t.like(await whip(folder, "import", "plain.ts", "--strict"), { code: 0, err: "" });
});

test("version 4, with a model, inside a component", async (t) => {
  const folder = fixtures(t);
  const { out, err } = await whip(folder, "import", "Profile.tsx");
  t.regex(err, /A chart has no meta/);
  t.regex(out, /^unsaved var user: User\? = nil$/m);
  const steps = `ignored SAVE; wait 4s; RENAME(" a "); wait 4s
    expect in(editing)
    SAVE; called greet; called savingTask("a"); savingTask.failed(Failure("no"))
    expect error?.message == "no"
    RETRY; savingTask.done(any)
    expect saves == 1 && user != nil`;
  write(folder, {
    "a.sm": `${out}test "a transition to its own state restarts its timer" { ${steps} }`,
  });
  ended(t, await whip(folder, "test", "a.sm"), 0, /1 passed/);
});

test("with several machines, the user picks one", async (t) => {
  const machine = (name, id) =>
    `const ${name} = createMachine({ id: "${id}", initial: "${name}", states: { ${name}: {} } });\n`;
  const folder = scratch(t, { "two.js": machine("first", "A") + machine("second", "B") });
  ended(
    t,
    await whip(folder, "import", "two.js"),
    2,
    /two\.js:2:.*several machines/,
    /first or second with --machine/,
  );
  for (const name of ["second", "B", "2"])
    ended(t, await whip(folder, "import", "two.js", "--machine", name), 0, /%chart B/);
  ended(t, await whip(folder, "import", "two.js", "--machine", "third"), 2, /no machine third/);
});

test("a machine that either version could have goes by package.json, or is warned of", async (t) => {
  const folder = scratch(t, { "src/a.js": machineWith("{ on: { again: 'a' } }") });
  ended(t, await whip(folder, "import", "src/a.js"), 0, /again nil/, /read as XState 5/);
  write(folder, { "package.json": '{ "dependencies": { "xstate": "^4.38.0" } }' });
  ended(t, await whip(folder, "import", "src/a.js", "--strict"), 0, /again a/);
  ended(t, await whip(folder, "import", "src/a.js", "--strict", "--xstate", "5"), 0, /again nil/);
});

for (const [state, chart, task, top] of [
  [
    "{ on: { go: { guard: ({ context, event }) => /x/.test(event.text) || context.n > 1, target: 'b' } } }",
    /query aGoGuard\(text: \w+, n: Int\): Bool/,
    /Write the query/,
  ],
  [
    "{ entry: assign(({ context }) => { console.log(1); return { n: context.n + 1 }; }) }",
    /n = nAfterAEntry\(n\)/,
    /Write the query/,
  ],
  [
    "{ entry: assign(({ context }) => merged(context)) }",
    /action aEntryAssign\(n: Int\)/,
    /an action cannot assign/,
  ],
  [
    "{ entry: assign({ n: ({ event }) => event.n }) }",
    /n = nAfterAEntry\(\)/,
    /only in that event's transition/,
  ],
  ["{ entry: 'elsewhere' }", /action elsewhere\(\)/, /Its code was not seen/],
  ["{ entry: raise({ type: 'unheard' }) }", /state a \{\}/, /No transition takes unheard/],
  ["{ on: { go: ['b', 'a'] } }", /go b/, /those after it are never taken/],
  ["{ on: { go: { target: 'b', action: 'typo' } } }", /go b/, /does nothing with action/],
  ["{ invoke: { src: 'feed', onSnapshot: 'b' } }", /feedSnapshot b/, /for each snapshot of feed/],
  [
    "{ on: { go: { guard: () => limit > 1, target: 'b' } } }",
    /query aGoGuard/,
    /Write the query/,
    "let limit = 1; limit++;",
  ],
])
  test(`nothing is dropped in silence: ${state}`, async (t) => {
    const { text, warnings, refusals } = await imported("a.js", machineWith(state, top));
    t.regex(text ?? refusals.join(), chart);
    t.regex(warnings.map(({ message }) => message).join("\n"), task);
  });

for (const [state, reason, top] of [
  ["{ entry: assign({ n: ({ spawn }) => spawn('job') }) }", /This spawn/],
  ["{ entry: spawnChild('job') }", /This spawnChild/, "import { spawnChild } from 'xstate';"],
  ["{ entry: raise({ type: 'go' }, { delay: 5 }), on: { go: 'b' } }", /sends itself later/],
  ["{ entry: raise(({ context }) => eventFor(context)) }", /no fixed type/],
  [
    "{ entry: enqueueActions(({ enqueue }) => { for (;;) enqueue.raise({ type: 'go' }); }) }",
    /This raise/,
    "import { enqueueActions } from 'xstate';",
  ],
  ["{ initial: { target: 'x', actions: 'greet' }, states: { x: {} } }", /entered by default/],
  ["{ on: { go: pick() } }", /only running the code/],
  ["{ on: { go: { target: pick() } } }", /only running the code/],
  ["{ on: { ...others } }", /only running the code/],
  ["{ on: { [name]: 'b' } }", /only running the code/],
  ["changed", /only running the code/, "const changed = {}; changed.on = { go: 'b' };"],
  ["loop", /only running the code/, "const loop = { states: { x: loop }, initial: 'x' }.states.x;"],
  ["deeper()", /only running the code/, "const deeper = () => deeper();"],
])
  test(`refuses, with its line: ${state}`, async (t) => {
    const { refusals } = await imported("a.js", machineWith(state, top));
    t.regex(refusals[0], /^3: /);
    t.regex(refusals[0], reason);
  });

test("a broken or huge file gets a clear error, and nothing in it is run", async (t) => {
  const doubling = (make) =>
    Array.from({ length: 60 }, (_, at) => `const s${at + 1} = ${make(`s${at}`)};`).join("\n");
  const folder = scratch(t, {
    "broken.ts": "const a = 1;\nconst b = {;\n",
    "none.ts": 'require("fs").writeFileSync("ran", "");',
    "deep.js": `createMachine(${"[".repeat(100_000)}`,
    "wide.js": machineWith(
      "s60",
      `const s0 = {};\n${doubling((inner) => `{ initial: "x", states: { x: ${inner}, y: ${inner} } }`)}`,
    ),
    "long.js": machineWith(
      "{ entry: s60 }",
      `const s0 = ["x"];\n${doubling((inner) => `[...${inner}, ...${inner}]`)}`,
    ),
    "text.js": machineWith(
      "{ description: s60 }",
      `const s0 = "x";\n${doubling((inner) => `${inner} + ${inner}`)}`,
    ),
    "large.js": "/".repeat(9_000_000),
  });
  const before = contentsOf(folder);
  for (const [file, message] of Object.entries({
    "broken.ts": /broken\.ts:2:12 error syntax: This is not TypeScript/,
    "none.ts": /makes no XState machine/,
    "deep.js": /too-deep/,
    "wide.js": /too-large/,
    "long.js": /too-large/,
    "text.js": /too-large/,
    "large.js": /too-large/,
  }))
    ended(t, await whip(folder, "import", file), 2, message);
  t.deepEqual(contentsOf(folder), before);
});

test("a function from a package is one method, however often it is used", async (t) => {
  const state =
    "{ on: { go: { guard: isReady, target: 'b' }, run: { guard: isReady, target: 'b' } } }";
  const { text } = await imported("a.js", machineWith(state, 'import { isReady } from "checks";'));
  t.deepEqual(text.match(/^query .*/gm), ["query isReady(): Bool"]);
});

test("implementations that are given from outside are listed", async (t) => {
  const { warnings } = await imported(
    "a.js",
    `(given) => createMachine({ initial: "a", states: { a: {} } }).provide(given)`,
  );
  t.regex(warnings[0].message, /implementations cannot be worked out/);
});

test("a type that is named after a field has a name that every language takes", async (t) => {
  const context = '{ type: "a" as "a" | "b", status: null, _inner: { n: 1 } }';
  const folder = scratch(t, {
    "a.ts": `createMachine({ context: ${context}, initial: "a", states: { a: {} } })`,
  });
  const { out, err } = await whip(folder, "import", "a.ts");
  t.regex(out, /enum TypeValue[^]*type StatusValue[^]*record InnerData/);
  t.notRegex(err, /TypeValue cannot|StatusValue cannot|InnerData cannot/);
});

test("helpers that call each other many times become a query", async (t) => {
  const helpers = Array.from(
    { length: 7 },
    (_, at) => `const f${at + 1} = (n) => ${Array(9).fill(`f${at}(n)`).join(" > 0 && ")};`,
  );
  const source = machineWith(
    "{ on: { go: { guard: ({ context }) => f7(context.n), target: 'b' } } }",
    `const f0 = (n) => n; ${helpers.join(" ")}`,
  );
  t.regex((await imported("a.js", source)).text, /query aGoGuard/);
});
