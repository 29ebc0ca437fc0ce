// The traces here are written out from the language's definition. Generated code is held to the interpreter.
import test from "ava";
import {
  EventFromBeforeListener,
  Interpreter,
} from "../../build/classic/program/interpreter/interpreter.js";
import { readSource } from "../../build/compiler/read.js";
import { sm } from "../support/machines.js";

/** `yes…()` is true, `send(e)` sends, `boom()` throws, and every call is traced. `next()` gives the trace since it was last called. */
async function load(states, { start = true, ...host } = {}) {
  const { machine } = await readSource("flow.sm", sm(states));
  const trace = [];
  const it = new Interpreter(machine, {
    ...host,
    observe: ({ kind, event }) => kind === "unhandled" && trace.push(`unhandled:${event}`),
    resolve({ path: [name] }, args) {
      trace.push([name, ...args].join(":"));
      if (name === "boom") throw new RangeError();
      if (name === "send") it.send(args[0]);
      return name.startsWith("yes");
    },
  });
  const next = (event, ...args) => (event && it.send(event, args), trace.splice(0).join(" "));
  const listenToAll = () => {
    for (const phase of ["afterEnter", "afterLeave", "beforeEnter", "beforeLeave"])
      it.listen(phase, undefined, () => trace.push(`${phase}@${it.snapshot().slice(-1)}`));
  };
  if (start) it.enterInitialState();
  trace.length = 0;
  return { it, next, listenToAll };
}

test("choice: own guards, own unguarded, the Default state, the Default event, then both", async (t) => {
  const { next } = await load(`
    A { a nil { ownPlain() }  a [no1()] nil {}  a [no2()] nil {}  b [no3()] nil {}  c [no4()] nil {}  Default [no5()] nil {}  d [yes()] nil { first() }  d [never()] nil {} }
    Default { b nil { sharedPlain() }  b [no6()] nil {}  c [no7()] nil {}  Default nil { last() } }`);
  t.is(next("a"), "no1 no2 ownPlain");
  t.is(next("b"), "no3 no6 sharedPlain");
  t.is(next("c"), "no4 no7 no5 last");
  t.is(next("d"), "yes first");
});

const PAIR =
  "A Entry { enterA() } Exit { exitA() } { go B { act() }  stay nil { act() }  again A { act() } }\nB Entry { enterB() } { go A {} }";

test("steps: listeners, Exit, the action, the change, Entry, listeners", async (t) => {
  const { next, listenToAll } = await load(PAIR);
  listenToAll();
  t.is(next("stay"), "act");
  t.is(next("again"), "beforeLeave@A beforeEnter@A exitA act enterA afterLeave@A afterEnter@A");
  t.is(next("go"), "beforeLeave@A beforeEnter@A exitA act enterB afterLeave@B afterEnter@B");
});

test("a cancel stops every later step, and the machine goes on working", async (t) => {
  const { it, next } = await load(PAIR);
  const veto = it.listen("beforeEnter", "Main::B", (change) => change.cancel());
  t.deepEqual([next("go"), it.snapshot()], ["", "Main::A"]);
  veto.detach();
  t.is(next("go"), "exitA act enterB");
});

test("the start runs once, and an event before it is unhandled or starts the machine", async (t) => {
  const { it, next, listenToAll } = await load(PAIR, { start: false });
  listenToAll();
  t.is(next("go"), "unhandled:go");
  it.enterInitialState();
  it.enterInitialState();
  t.is(next(), "beforeEnter@ enterA afterEnter@A");
  t.is(
    (await load(PAIR, { start: false, startsItself: true })).next("go"),
    "enterA exitA act enterB",
  );
});

test("sub-flows", async (t) => {
  const { it, next } = await load(`
    A Entry { enterA() } Exit { exitA() } { call push(X) { act() }  via B/push(X) { act() }  done(n: Int) nil { doneInA(n) }  queued nil { queued() }  end pop {} }
    B Entry { enterB() } {}
    X Entry { enterX() } Exit { exitX() } { end pop(done, 7) { send("queued") } }`);
  t.deepEqual([next("call"), it.snapshot()], ["act enterX", "Main::A/Main::X"]);
  t.deepEqual([next("end"), it.snapshot()], ["exitX send:queued doneInA:7 queued", "Main::A"]);
  t.is(next("end"), "unhandled:end");
  t.deepEqual([next("via"), it.snapshot()], ["exitA act enterB enterX", "Main::B/Main::X"]);
});

test("all guards failing is unhandled", async (t) => {
  t.is((await load("A { go(n: Int) [n > 1 && no(n)] A {} }")).next("go", 2), "no:2 unhandled:go");
});

test("an event from an action waits, and one from a before listener is an error", async (t) => {
  const { it, next } = await load(
    'A { go B { send("go"); after() } }\nB Entry { enterB() } { go A { second() } }',
  );
  t.is(next("go"), "send:go after enterB second");
  it.listen("beforeLeave", undefined, () => it.send("go"));
  t.throws(() => next("go"), { instanceOf: EventFromBeforeListener });
  t.is(it.snapshot(), "Main::A");
});

test("an exception reaches the caller and empties the queue, but a listener's stops nothing", async (t) => {
  const { it, next } = await load(
    'A { early B { send("late"); boom() }  late B {} }\nB Entry { boom() } { back A { act() } }',
  );
  t.throws(() => next("early"), { instanceOf: RangeError });
  t.deepEqual([next(), it.snapshot()], ["send:late boom", "Main::A"]);
  t.throws(() => next("late"), { instanceOf: RangeError });
  t.deepEqual([next(), it.snapshot()], ["boom", "Main::B"]);
  it.listen("beforeLeave", undefined, () => it.missing());
  t.deepEqual([next("back"), it.snapshot()], ["act", "Main::A"]);
});

test("restore counts as the start, runs nothing, and refuses a state that is gone", async (t) => {
  const { it, next, listenToAll } = await load(PAIR, { start: false });
  listenToAll();
  t.true(it.restore("Main::A/Main::B"));
  it.enterInitialState();
  t.deepEqual(
    ["Main::Gone/Main::A", "", "B"].map((text) => it.restore(text)),
    [false, false, false],
  );
  t.deepEqual([next(), it.snapshot()], ["", "Main::A/Main::B"]);
});

test("emptyStateStack() empties the stack, and a pop that does so still returns", async (t) => {
  const { it, next } = await load(`
    A { call push(X) {}  end pop {} }
    X { call push(Y) {} }
    Y { quit A { emptyStateStack() }  end pop { EmptyStateStack() } }`);
  t.deepEqual([next("call"), next("call"), next("quit"), it.snapshot()], ["", "", "", "Main::A"]);
  t.deepEqual([next("call"), next("call"), next("end"), it.snapshot()], ["", "", "", "Main::X"]);
});

test("changeState takes an unguarded, plain transition that needs no arguments", async (t) => {
  const { it, next } = await load(`
    A Exit { exitA() } { a [yes()] B {}  b(n: Int) B { use(n) }  c push(B) {}  d C { act() }  again A { never() }  reset nil {} }
    B {}  C {}  D Entry { enterD() } {}
    Default { reset D {} }`);
  for (const target of ["Main::B", "Main::A", "Main::D"]) it.changeState(target);
  t.deepEqual([next(), it.snapshot()], ["", "Main::A"]);
  for (const target of ["Main::C", "Main::D"]) it.changeState(target);
  t.deepEqual([next(), it.snapshot()], ["exitA act enterD", "Main::D"]);
});

test("sendData changes state, runs that state's listeners, and then moves where they say", async (t) => {
  const { it, next } = await load(PAIR);
  const heard = [];
  it.onData("Main::A", () => void heard.push("in A"));
  it.onData("Main::B", () => "Main::A");
  it.onData(undefined, (data) => void heard.push(`${data} at ${it.snapshot()}`));
  it.sendData("parcel", "Main::B");
  t.deepEqual(
    [heard, next(), it.snapshot()],
    [["parcel at Main::B"], "exitA act enterB enterA", "Main::A"],
  );
});

test("enterState and exitState run one block and no listener", async (t) => {
  const { it, next, listenToAll } = await load(PAIR);
  listenToAll();
  it.exitState();
  t.deepEqual([next("go"), it.snapshot()], ["exitA unhandled:go", ""]);
  it.enterState("Main::B");
  t.deepEqual([next(), it.snapshot()], ["enterB", "Main::B"]);
});
