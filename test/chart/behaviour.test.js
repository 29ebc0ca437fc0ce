// What XState does otherwise or not at all, as written-out runs of the interpreter.
import test from "ava";
import { ChartRunner } from "../../build/chart/interpreter/runner.js";
import { readSource } from "../../build/compiler/read.js";
import { sealed } from "./conformance/damage.js";

/** A chart whose action `say`, tasks, logs and callbacks all go to `heard`. */
async function running(body, host = {}) {
  const { machine, diagnostics } = await readSource(
    "flow.sm",
    `%chart Flow\naction say(text: String)\n${body}`,
  );
  if (!machine) throw new Error(diagnostics[0].message);
  const world = { now: 0, timers: [], tasks: [], log: [] };
  const chart = new ChartRunner(machine, {
    call: ({ name }, args) => (name === "say" ? void world.log.push(args[0]) : host[name](...args)),
    launch: (call) => (
      world.tasks.push(call),
      world.log.push(`run ${call.task.name}`),
      () => world.log.push(`cancel ${call.task.name}`)
    ),
    now: () => world.now,
    schedule: (milliseconds, fire) => (world.timers.push({ milliseconds, fire }), () => {}),
    log: (text) => world.log.push(text),
    onSnapshot: host.onSnapshot,
    onStatus: host.onStatus,
    onUnhandled: ({ name }) => world.log.push(`unhandled ${name}`),
    onError: ({ message }) => world.log.push(`error ${message}`),
  });
  return Object.assign(world, {
    chart,
    send: (name, ...args) => chart.send({ name, args }),
    heard: () => world.log.splice(0).join(", "),
    states: () =>
      chart.status.active
        .filter(({ children }) => children.length === 0)
        .map(({ name }) => name)
        .join(" "),
    values: () => [...chart.status.variables.values()],
  });
}

const loud = (kind, name, body = "") =>
  `${kind} ${name} { Entry { say("+${name}") } Exit { say("-${name}") } ${body} }`;

test("what a transition leaves", async (t) => {
  const regions =
    loud("state", "L", `across Y {} ${loud("state", "X")}`) +
    loud("state", "R", loud("state", "Y"));
  const flow = await running(
    loud(
      "state",
      "A",
      `self A {} down B {} again reenter(B) {} back H {} on P {} history H ${loud("state", "B")}`,
    ) + loud("parallel", "P", regions),
  );
  flow.chart.start();
  flow.heard();
  for (const [event, expected] of [
    ["self", "-B, -A, +A, +B"],
    ["down", "-B, +B"],
    ["again", "-B, -A, +A, +B"],
    ["back", "-B, +B"],
    ["on", "-B, -A, +P, +L, +X, +R, +Y"],
    ["across", "-Y, -R, -X, -L, -P, +P, +L, +X, +R, +Y"],
  ]) {
    flow.send(event);
    t.is(flow.heard(), expected, event);
  }
});

test("a region's transition without a target does not hide that of the state around it", async (t) => {
  const flow = await running(
    'parallel P { go Out { say("outer") } state L { go nil { say("left") } } state R {} } state Out {}',
  );
  flow.send("go");
  t.is(flow.heard(), "left, outer");
});

test("guarded transitions come first, and Default takes named events alone", async (t) => {
  const flow = await running(
    'go nil { say("outer") } state A { go nil { say("plain") } go [true] nil { say("guarded") } Default nil { say("default") } other [false] nil {} final F {} }',
  );
  flow.send("go");
  flow.send("other");
  t.is(flow.heard(), "guarded, default");
});

test("Int arithmetic stops at the ends of 32 bits, and never traps", async (t) => {
  const sums =
    "[top + 1, -top - 2, top * top, -(-top - 1), (-top - 1) / -one, -7 / (one + 1), -7 % (one + 1), one / 0, one % 0, given]";
  const flow = await running(
    `var all: List<Int> = [] var top: Int = 2147483647 var one: Int = 1 state A { go(given: Int) nil { all = ${sums} } }`,
  );
  flow.send("go", 1e12);
  t.deepEqual(flow.values()[0], [
    2 ** 31 - 1,
    -(2 ** 31),
    2 ** 31 - 1,
    2 ** 31 - 1,
    2 ** 31 - 1,
    -3,
    -1,
    0,
    0,
    2 ** 31 - 1,
  ]);
});

test("work starts only for states that are still active once the chart has settled, and reads its arguments then", async (t) => {
  const flow = await running(
    "var n: Int = 0 task a() task b(n: Int) state A { Run a() [] B {} } state B { Run b(n) [n == 0] nil { n = 7 } after(n s) nil {} }",
  );
  flow.chart.start();
  t.deepEqual(
    [flow.heard(), flow.tasks[0].args, flow.timers[0].milliseconds],
    ["run b", [7], 7000],
  );
});

test("the app has the status, then the snapshot, then observers are told, and only then does a task begin", async (t) => {
  const flow = await running(
    "task charge() state Review { pay Paying {} } state Paying { Run charge() charge.failed Review {} }",
    {
      onSnapshot: (text) => flow.log.push(`${flow.states()} saved ${/\w+=running/.exec(text)}`),
      onStatus: () => flow.log.push("told"),
    },
  );
  flow.chart.start();
  flow.heard();
  flow.send("pay");
  t.is(flow.heard(), "Paying saved charge=running, told, run charge");
});

test("a task never begins if a queued event leaves its state", async (t) => {
  const flow = await running(
    "action hurry() task charge() state A { pay B { hurry() } } state B { Run charge() charge.failed A {} back A {} }",
    { hurry: () => flow.send("back") },
  );
  flow.send("pay");
  t.deepEqual([flow.heard(), flow.states()], ["", "A"]);
});

test("a cancelled task is never heard from, though its state is entered again", async (t) => {
  const flow = await running(
    'task job() state A { Run job() again A {} job.done nil { say("done") } job.failed nil { say("failed") } }',
  );
  flow.chart.start();
  flow.send("again");
  flow.tasks[0].succeed();
  flow.tasks[0].fail(new Error("late"));
  flow.tasks[1].fail(new Error("broken"));
  t.is(flow.heard(), "run job, cancel job, run job, error broken, failed");
});

test("timers fire by deadline and then by start, in whatever order the platform wakes them", async (t) => {
  const flow = await running(
    'state A { after(2s) nil { say("a") } after(2000ms) nil { say("b") } after(1s) nil { say("c") } after(3s) nil { say("d") } }',
  );
  flow.chart.start();
  flow.now = 2000;
  for (const index of [1, 0, 2]) flow.timers[index].fire();
  t.is(flow.heard(), "c, a, b");
});

test("under virtual time, where now() stands still, a later and shorter timer is not fired early", async (t) => {
  const flow = await running(
    'state A { after(30s) nil { say("long") } state B { go C {} } state C { after(10s) nil { say("short") } } }',
  );
  flow.send("go");
  flow.timers[0].fire();
  t.is(flow.heard(), "long");
});

test("the first exception reaches the caller once the queue is empty", async (t) => {
  const fail = (text) => {
    flow.send("later");
    throw new Error(text);
  };
  const flow = await running(
    'var n: Int = 0 query ask(text: String): Int state A { go [ask("guard") > 0] A {} go B { n = ask("value"); say("rest") } } state B { later nil { say("later") } }',
    { ask: fail },
  );
  t.throws(() => flow.send("go"), { message: "guard" });
  t.deepEqual(
    [flow.heard(), flow.states(), flow.values()],
    ["value, rest, later, later", "B", [0]],
  );
});

test("a chart that never settles stops, and logs its loop", async (t) => {
  const flow = await running("state Idle { go A {} } state A { [] B {} } state B { [] A {} }");
  flow.send("go");
  flow.send("go");
  t.regex(
    flow.heard(),
    /^Flow never settles, and has stopped\. Its loop goes through (A, B|B, A), unhandled go$/,
  );
  t.is(flow.states(), "Idle");
  const failing = await running(
    "var text: String? = nil task job(text: String) state A { Run job(text) job.failed A {} }",
  );
  failing.chart.start();
  t.regex(failing.heard(), /goes through A\/job$/);
});

test("finishing runs the final state's Exit, and cancels the chart's own work", async (t) => {
  const flow = await running(
    `task job() Run job() job.failed nil {} state A { go End {} } ${loud("final", "End")}`,
  );
  flow.chart.start();
  flow.send("go");
  flow.send("go");
  t.deepEqual(
    [flow.heard(), flow.states(), flow.chart.status.finished],
    ["run job, +End, -End, cancel job, unhandled go", "End", true],
  );
});

const PAYING = `var tries: Int = 0 unsaved var pin: String = "" task pay()
state Outer { after(60s) nil { say("slow") } after(1s) nil {}
  state Idle { go(code: String) Paying { tries += 1; pin = code } }
  state Paying { Entry { say("entry") } Run pay() pay.failed Idle { say("failed") } } }`;

async function snapshotWhilePaying() {
  const flow = await running(PAYING);
  flow.send("go", "1234");
  flow.now = 1000;
  flow.timers[1].fire();
  flow.chart.stop();
  return flow.chart.snapshot();
}

test("a snapshot keeps counts and deadlines, and a task that was running fails", async (t) => {
  const snapshot = await snapshotWhilePaying();
  t.is(
    snapshot,
    sealed(
      "chart1 Flow Paying tries=int:1 Outer/1=60000 Outer/1.delay=60000 Outer/after:60:s=1 Outer/2=over Outer/after:1:s=2 Paying/pay=running",
    ),
  );
  const flow = await running(PAYING);
  flow.now = 45_000;
  t.true(flow.chart.restore(snapshot));
  t.deepEqual(
    [
      flow.heard(),
      flow.states(),
      flow.values(),
      flow.timers.map(({ milliseconds }) => milliseconds),
    ],
    ["failed", "Idle", [1, ""], [15_000]],
  );
  t.false(flow.chart.restore(snapshot));
});

for (const [title, body, states, values] of [
  [
    "new children, and a new variable",
    "var tries: Int = 0 var more: Int = 5 state Paying { state First {} state Second {} }",
    "First",
    [1, 5],
  ],
  [
    "a new region, and a wider type",
    "var tries: Double? = nil parallel All { state Paying {} state Side {} }",
    "Paying Side",
    [1],
  ],
  [
    "a new Run, which fails",
    "task log() state Paying { Run log() log.failed Next {} } state Next {}",
    "Next",
    [],
  ],
  ["a state that is gone", "state Charging {}"],
  ["a value of another type", 'var tries: String = "" state Paying {}'],
])
  test(`an older snapshot, with ${title}`, async (t) => {
    const flow = await running(body);
    const before = [flow.states(), flow.values()];
    t.is(flow.chart.restore(await snapshotWhilePaying()), states !== undefined);
    t.deepEqual([flow.states(), flow.values()], states ? [states, values] : before);
    t.false(flow.heard().includes("run"));
  });

const HOUR = 3_600_000;
const lockedWith = (delays) =>
  running(
    `var n: Int = 9 state Locked { ${delays.map((delay) => `after(${delay}) nil {}`).join(" ")} }`,
  );

/** Restores into a state `Locked` with these timers, and gives how long each was scheduled for. */
async function scheduledAfter(snapshot, now, delays) {
  const flow = await lockedWith(delays);
  flow.now = now;
  if (!flow.chart.restore(snapshot)) throw new Error("The snapshot does not restore.");
  return flow.timers.map(({ milliseconds }) => milliseconds);
}

/** The snapshot of that state, entered at time 0, after the timers that are due by `now` have fired. */
async function snapshotAt(now, delays) {
  const flow = await lockedWith(delays);
  flow.chart.start();
  flow.now = now;
  for (const { milliseconds, fire } of flow.timers) if (milliseconds <= now) fire();
  return flow.chart.snapshot();
}

for (const [title, before, now, after, expected] of [
  [
    "swapped timers keep their own deadlines",
    ["30s", "1h"],
    1000,
    ["1h", "30s"],
    [HOUR - 1000, 29_000],
  ],
  [
    "a timer does not inherit the end of one that was deleted",
    ["30s", "1h"],
    60_000,
    ["1h"],
    [HOUR - 60_000],
  ],
  [
    "a timer with another delay keeps the deadline at its position",
    ["30s", "1h"],
    1000,
    ["45s", "1h"],
    [29_000, HOUR - 1000],
  ],
  [
    "a shorter delay does not move the deadlines",
    ["1h", "30s"],
    1000,
    ["5s", "30s"],
    [HOUR - 1000, 29_000],
  ],
  [
    "a new timer does not take an entry that another claims",
    ["30s"],
    1000,
    ["45s", "30s"],
    [45_000, 29_000],
  ],
  [
    "a leftover timer starts afresh where the state has fewer",
    ["30s", "1h"],
    60_000,
    ["2h"],
    [2 * HOUR],
  ],
  [
    "a clock set back moves all deadlines alike",
    ["1h", "n s"],
    -9000 * HOUR,
    ["1h", "n s"],
    [HOUR, 9000],
  ],
])
  test(`on restoring, ${title}`, async (t) => {
    t.deepEqual(
      await scheduledAfter(await snapshotAt(Math.max(now, 0), before), now, after),
      expected,
    );
  });

for (const [title, entries, now, after, expected] of [
  ["go by position", "Locked/1=30000 Locked/2=60000", 1000, ["30s", "1min"], [29_000, 59_000]],
  [
    "start afresh where the state has fewer",
    "Locked/1=over Locked/2=60000",
    40_000,
    ["1min"],
    [60_000],
  ],
  [
    "move by a constant delay's excess",
    "Locked/1=30000 Locked/2=50000",
    -HOUR,
    ["30s", "n s"],
    [30_000, 50_000],
  ],
  ["do not move by a computed delay's", "Locked/1=50000", 0, ["n s"], [50_000]],
])
  test(`the timers of a snapshot that records no delays ${title}`, async (t) => {
    t.deepEqual(
      await scheduledAfter(sealed(`chart1 Flow Locked ${entries}`), now, after),
      expected,
    );
  });

test("no cut, changed, foreign or huge text restores, or keeps the chart from starting", async (t) => {
  const [snapshot, flow] = [await snapshotWhilePaying(), await running(PAYING)];
  const texts = [...snapshot].flatMap((letter, at) => [
    snapshot.slice(0, at),
    snapshot.slice(0, at) + (letter === "1" ? "2" : "1") + snapshot.slice(at + 1),
  ]);
  for (const text of [
    ...texts,
    ...[
      "chart1 Other Idle",
      "chart2 Flow Idle",
      "chart1 Flow Idle,Paying",
      "chart1 Flow ",
      `chart1 Flow Idle ${"x".repeat(1e7)}`,
    ].map(sealed),
  ])
    t.false(flow.chart.restore(text), text.slice(0, 100));
  t.is(flow.chart.snapshot(), "");
  flow.send("go", "");
  t.is(flow.states(), "Paying");
});
