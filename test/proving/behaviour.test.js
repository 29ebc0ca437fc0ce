// Two versions of a chart, side by side.
import test from "ava";
import { lostSnapshotsOf } from "../../build/chart/model/lost-snapshots.js";
import { compareCharts } from "../../build/chart/model/compare.js";
import { compareBehaviour } from "../../build/proving/comparing/behaviour.js";
import { chartOf } from "./support.js";

const chartsOf = (...bodies) => Promise.all(bodies.map((body) => chartOf(`%chart Flow\n${body}`)));
const SHOW = "action show(n: Int)\naction say(s: String)\n";
const DELAYS = `var a: Int = 1\nvar b: Int = 2
state A { go(p: Int, q: Int) [p > 0 && q > 0] W { a = p; b = q } }\nfinal X {}\nfinal Y {}\n`;
const DOOMED = `${SHOW}var card: String? = nil\ntask pay(card: String)
state A { go B { show(1) }  quit C {} }\nfinal C {}\n`;

/** Each has the two versions, and `same`, `undecided` or the steps that tell them apart. */
for (const [title, [before, after, expected]] of Object.entries({
  "shared transitions move into a new parent": [
    "state A { go B {}  quit C {} }\nstate B { quit C {} }\nstate C {}",
    "state P { quit C {}  state A { go B {} }  state B {} }\nstate C {}",
    "same",
  ],
  "a variable is renamed": [
    `${SHOW}var a: String = ""\nstate A { put(s: String) nil { a = s }  go nil { say(a) } }`,
    `${SHOW}var b: String = ""\nstate A { put(s: String) nil { b = s }  go nil { say(b) } }`,
    "same",
  ],
  "logic moves into a func, and a lambda's item gets another name": [
    "var a: List<Int> = []\nstate A { put(all: List<Int>) nil { a = all.filter(n => n > 2) } }",
    "var a: List<Int> = []\nconst least = 2\nfunc kept(of: List<Int>): List<Int> = of.filter(k => k > least)\nstate A { put(all: List<Int>) nil { a = kept(all) } }",
    "same",
  ],
  "a lambda's bound changes": [
    "var a: List<Int> = []\nstate A { put(all: List<Int>) nil { a = all.filter(n => n > 2) } }",
    "var a: List<Int> = []\nstate A { put(all: List<Int>) nil { a = all.filter(n => n > 3) } }",
    "put([3])",
  ],
  "only a func of the status changes": [
    'var s: String = ""\nfunc isValid(): Bool = s.count >= 6\nstate A { put(to: String) nil { s = to } }',
    'var s: String = ""\nfunc isValid(): Bool = s.count > 6\nstate A { put(to: String) nil { s = to } }',
    'put("111111")',
  ],
  "a sum of Ints becomes one of Longs": [
    "action show(n: Long)\nstate A { go(n: Int) nil { show(n + n) } }",
    "action show(n: Long)\nstate A { go(n: Int) nil { let wide: Long = n; show(wide + wide) } }",
    /^go\(-?214748364\d\)$/,
  ],
  "a guard is written another way": [
    "state A { go(n: Int) [n > 2] B {} }\nstate B {}",
    "state A { go(n: Int) [!(n <= 1) && n != 2] B {} }\nstate B {}",
    "same",
  ],
  "a delay is written in another unit": [
    "state A { after(2min) B {} }\nstate B {}",
    "state A { after(120s) B {} }\nstate B {}",
    "same",
  ],
  "a delay is a millisecond longer": [
    "state A { after(2s) B {} }\nstate B {}",
    "state A { after(2001ms) B {} }\nstate B {}",
    "wait 2s",
  ],
  "a timer moves into a parent, and is no longer started again": [
    "state A { go B {}  after(5s) C {} }\nstate B { after(5s) C {} }\nstate C {}",
    "state P { after(5s) C {}  state A { go B {} }  state B {} }\nstate C {}",
    /^wait \d+ms; go; wait \d+ms$/,
  ],
  "a call gets other data, on which no guard depends": [
    `${SHOW}state A { go(a: String, b: String) nil { say(a) } }`,
    `${SHOW}state A { go(a: String, b: String) nil { say(b) } }`,
    /^go\((".*"), (?!\1\)).*\)$/,
  ],
  "a variable gets other data": [
    "var n: Int = 0\nstate A { go(m: Int) nil { n = m } }",
    "var n: Int = 0\nstate A { go(m: Int) nil { n = -m } }",
    "go(1)",
  ],
  "two calls change places": [
    `${SHOW}state A { go nil { show(1); show(2) } }`,
    `${SHOW}state A { go nil { show(2); show(1) } }`,
    "go",
  ],
  "two guarded transitions change places": [
    "state A { go(n: Int) [n > 0] B {}  go(n: Int) [n > 5] C {} }\nstate B {}\nstate C {}",
    "state A { go(n: Int) [n > 5] C {}  go(n: Int) [n > 0] B {} }\nstate B {}\nstate C {}",
    "go(6)",
  ],
  "two regions change places": [
    `${SHOW}parallel P { state A { go nil { show(1) } }  state B { go nil { show(2) } } }`,
    `${SHOW}parallel P { state B { go nil { show(2) } }  state A { go nil { show(1) } } }`,
    "go",
  ],
  "two states change places, and so the first": [
    "state A {}\nstate B {}",
    "state B {}\nstate A {}",
    "",
  ],
  "two equal timers change places": [
    "state A { after(1s) B {}  after(1000ms) C {} }\nstate B {}\nstate C {}",
    "state A { after(1000ms) C {}  after(1s) B {} }\nstate B {}\nstate C {}",
    "wait 1s",
  ],
  "two tasks change places": [
    "task f()\ntask g()\nstate A { Run f()  Run g() }",
    "task f()\ntask g()\nstate A { Run g()  Run f() }",
    "",
  ],
  "a constant changes": [
    `${SHOW}const most = 1\nstate A { go nil { show(most) } }`,
    `${SHOW}const most = 2\nstate A { go nil { show(most) } }`,
    "go",
  ],
  "an event that did nothing is now unhandled": [
    "state A { go B {}  poke nil {} }\nstate B { poke nil {} }",
    "state A { go B {}  poke nil {} }\nstate B {}",
    "go; poke",
  ],
  "a variable is no longer saved": [
    "var on: Bool = false\nstate A { go nil { on = true } }",
    "unsaved var on: Bool = false\nstate A { go nil { on = true } }",
    "go; restart",
  ],
  "a difference that lies far down a counter": [
    `${SHOW}var n: Int = 0\nstate A { go nil { n += 1; if (n == 40) { show(1) } } }`,
    `${SHOW}var n: Int = 0\nstate A { go nil { n += 1; if (n == 41) { show(1) } } }`,
    Array(40).fill("go").join("; "),
  ],
  "arithmetic that is equal only by algebra": [
    `${SHOW}state A { go(n: Int) nil { show(n * 2) } }`,
    `${SHOW}state A { go(n: Int) nil { show(n + n) } }`,
    "same",
  ],
  "a sum whose parts saturate in another order": [
    `${SHOW}state A { go(n: Int) nil { show(n + 1 - 1) } }`,
    `${SHOW}state A { go(n: Int) nil { show(n) } }`,
    "go(2147483647)",
  ],
  "a counter without a bound, whose guard is turned round": [
    `${SHOW}var n: Int = 0\nstate A { go(most: Int) [n < most] nil { n += 1 } }`,
    `${SHOW}var n: Int = 0\nstate A { go(most: Int) [most > n] nil { n = 1 + n } }`,
    "same",
  ],
  "products that are equal only by algebra": [
    `${SHOW}state A { go(n: Int, m: Int) nil { show(n * m) } }`,
    `${SHOW}state A { go(n: Int, m: Int) nil { show(m * n) } }`,
    "undecided",
  ],
  "a variable has another type, and another value": [
    "var n: Int = 0\nstate A { go(m: Int) nil { n += m } }",
    "var n: Double = 0\nstate A { go(m: Int) nil { n -= m } }",
    "undecided",
  ],
  "a variable becomes optional": [
    "var n: Int = 0\nstate A { go nil { n = 1 } }",
    "var n: Int? = 0\nstate A { go nil { n = nil } }",
    "undecided",
  ],
  "a variable's record gains a field": [
    "record R { a: Int }\nvar r: R = R(0)\nstate A { go nil { r = R(1) } }",
    "record R { a: Int, b: Int }\nvar r: R = R(0, 0)\nstate A { go nil { r = R(2, 0) } }",
    "undecided",
  ],
  "a record's fields change places": [
    "record T { from: Int, to: Int }\naction move(t: List<T>)\nstate A { go nil { move([T(1, 2)]) } }",
    "record T { to: Int, from: Int }\naction move(t: List<T>)\nstate A { go nil { move([T(1, 2)]) } }",
    "go",
  ],
  "an action's parameters change places": [
    "action move(from: Int, to: Int)\nstate A { go nil { move(1, 2) } }",
    "action move(to: Int, from: Int)\nstate A { go nil { move(1, 2) } }",
    "go",
  ],
  "its arguments change places with them, which a host that goes by their order sees": [
    "action move(from: Int, to: Int)\nstate A { go nil { move(1, 2) } }",
    "action move(to: Int, from: Int)\nstate A { go nil { move(2, 1) } }",
    "undecided",
  ],
  "a parameter is only renamed": [
    "action move(from: Int, to: Int)\nstate A { go(a: Int) nil { move(a, 2) } }",
    "action move(start: Int, to: Int)\nstate A { go(b: Int) nil { move(b, 2) } }",
    "same",
  ],
  "an event's parameters change places": [
    `${SHOW}state A { go(a: Int, b: Int) nil { show(a) } }`,
    `${SHOW}state A { go(b: Int, a: Int) nil { show(b) } }`,
    "undecided",
  ],
  "two timers that may be due together change places": [
    `${DELAYS}state W { after(a ms) X {}  after(b ms) Y {} }`,
    `${DELAYS}state W { after(b ms) Y {}  after(a ms) X {} }`,
    /^go\((\d+), \1\); wait \1ms$/,
  ],
  "two timers that are never due together change places": [
    "state A { after(1s) B {}  after(2s) C {} }\nstate B {}\nstate C {}",
    "state A { after(2s) C {}  after(1s) B {} }\nstate B {}\nstate C {}",
    "same",
  ],
  "a state that only a queued event can find active loses a transition": [
    `${DOOMED}state B { Run pay(card)  pay.failed A {}  quit C {} }`,
    `${DOOMED}state B { Run pay(card)  pay.failed A {} }`,
    "undecided",
  ],
  "that state gets a parent": [
    `${DOOMED}state B { Run pay(card)  pay.failed A {}  quit C {} }`,
    `${DOOMED}state P { quit C {}  state B { Run pay(card)  pay.failed A {} } }`,
    "same",
  ],
  "an event's parameter has another type": [
    "state A { go(n: Int) nil {} }",
    "state A { go(n: String) nil {} }",
    "undecided",
  ],
}))
  test(title, async (t) => {
    const charts = await chartsOf(before, after);
    const { verdict, run } = await compareBehaviour(charts, { maxSituations: 2000 });
    const outcome = run?.steps.join("; ") ?? verdict;
    if (typeof expected === "string") t.is(outcome, expected);
    else t.regex(outcome, expected);
    t.true(compareCharts(...charts).differences.length > 0, "the list of changes is empty");
  });

test("snapshots are lost where a saved value no longer fits, or two states are parted", async (t) => {
  const lost = async (before, after) => lostSnapshotsOf(...(await chartsOf(before, after)));
  const withData = (data) => `${data}\nstate A {}`;
  for (const [before, after, ...expected] of [
    ["var v: Int? = nil", "var v: Int = 0", "v is nil"],
    ["var v: Int = 0", "var v: Double? = nil"],
    ["var v: Int = 0", 'var v: String = ""', "v has a value of its old type"],
    ["unsaved var v: Int = 0", 'var v: String = ""'],
    ["enum E { a, b }\nvar v: E = E.a", "enum E { a, c }\nvar v: E = E.a", "v is E.b"],
  ])
    t.deepEqual(await lost(withData(before), withData(after)), expected, before);
  t.deepEqual(
    await lost("parallel P { state A {} state B {} }", "state P { state A {} state B {} }"),
    ["A and B are active together"],
  );
});
