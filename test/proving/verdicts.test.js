// Small charts whose verdicts were worked out by reasoning, for each kind of data and timing.
import test from "ava";
import { pasted, verified } from "./support.js";

const NEVER_BAD = 'state Bad { back A {} }\nalways "p" [!in(Bad)]';
const REACHES_HOME = 'state Home {}\npossible "p" [in(Home)]';

/** Each has a chart, and `proved`, `undecided` or the steps that break it. */
const CASES = {
  "a host's Int is tried on each side of a constant": [
    `state A { go(n: Int) [n > 41 && n < 43] Bad {} }\n${NEVER_BAD}`,
    "go(42)",
  ],
  "a way home is not proved where the chart may stop in a loop": [
    'var n: Int = 0\nstate Home { go(k: Int) [k > 0 && k < 20000] Work { n = k } }\nstate Work { [n > 0] nil { n -= 1 }  [] Home {} }\npossible "p" [in(Home)]',
    "undecided",
  ],
  "no Int lies between two neighbours": [
    `state A { go(n: Int) [n > 41 && n < 42] Bad {} }\n${NEVER_BAD}`,
    "proved",
  ],
  "a Double does": [
    `state A { go(n: Double) [n > 41 && n < 42] Bad {} }\n${NEVER_BAD}`,
    "go(41.5)",
  ],
  "NaN is neither above nor below": [
    `state A { go(n: Double) [!(n > 1) && !(n <= 1)] Bad {} }\n${NEVER_BAD}`,
    "go((0.0 / 0.0))",
  ],
  "a constant is worked back through arithmetic": [
    `state A { go(n: Int) [n * 2 + 1 == 1001] Bad {} }\n${NEVER_BAD}`,
    "go(500)",
  ],
  "an Int stops at the end of its range": [
    `state A { go(n: Int) [n + 1 == n] Bad {} }\n${NEVER_BAD}`,
    "go(2147483647)",
  ],
  "a String is followed through a variable and a raised event": [
    `var s: String = ""\nprivate pass\nstate A { put(t: String) nil { raise pass(t) }
     pass(t: String) nil { s = t }  go [s == "key"] Bad {} }\n${NEVER_BAD}`,
    'put("key"); go',
  ],
  "a guard on the way in protects a variable": [
    'var n: Int = 1\nstate A { put(m: Int) [m > 0 && m <= 10] nil { n = m } }\nalways "p" [n >= 1 && n < 11]',
    "proved",
  ],
  "a query may answer differently each time": [
    `query q(n: Int): Bool\nstate A { go [q(1) && !q(1)] Bad {} }\n${NEVER_BAD}`,
    "given q = true, false; go",
  ],
  "a fault that needs two equal values from the host": [
    `var s: String = "x"\nstate A { put(t: String) [t != "x"] B { s = t } }
     state B { go(t: String) [t == s] Bad {} }\n${NEVER_BAD}`,
    /^put\((".*")\); go\(\1\)$/,
  ],
  "what only arithmetic rules out is not called broken": [
    `state A { go(n: Int) [n * n == 2] Bad {} }\n${NEVER_BAD}`,
    "undecided",
  ],
  "a counter that steers nothing is left out": [
    `var n: Int = 0\nstate A { go nil { n += 1 } }\n${NEVER_BAD}`,
    "proved",
  ],
  "a counter without a bound": [
    'var n: Int = 0\nstate A { go nil { n += 1 } }\nalways "p" [n >= 0]',
    "proved",
  ],
  "a fault is found before the limit, though a counter has no bound": [
    'var n: Int = 0\nstate A { go nil { n += 2 } }\nalways "p" [n != 6]',
    "go; go; go",
  ],
  "of two timers in a state, the shorter fires first": [
    `state A { after(2min) Bad {}  after(100s) B {} }\nstate B {}\n${NEVER_BAD}`,
    "proved",
  ],
  "of two equal timers, the first written does": [
    `state A { after(1s) B {}  after(1000ms) Bad {} }\nstate B {}\n${NEVER_BAD}`,
    "proved",
  ],
  "a longer timer fires after a shorter one that stays": [
    `state A { after(2s) Bad {}  after(1s) nil {} }\n${NEVER_BAD}`,
    "wait 2s",
  ],
  "a parent's longer timer can beat a child's that began late": [
    `state A { after(10s) [in(Late)] Bad {}
       state Early { go Late {} }  state Late { after(2s) Early {} } }\n${NEVER_BAD}`,
    /^wait \d+m?s; go; wait \d+m?s$/,
  ],
  "the clock always decides this race one way": [
    `parallel A { state X { after(1s) B {} }  state Y { after(2s) Bad {} } }\nstate B {}\n${NEVER_BAD}`,
    "proved",
  ],
  "a restart forgets unsaved data": [
    'unsaved var ok: Bool = false\nstate A { go B { ok = true } }\nstate B {}\nalways "p" [!in(B) || ok]',
    "go; restart",
  ],
  "history leads back to where the chart was": [
    `var left: Bool = false\nstate A { history H  out B { left = true }
       state X { go [!left] Y {} }  state Y {} }\nstate B { back H {} }\nalways "p" [!(left && in(Y))]`,
    "go; out; back",
  ],
  "a state that is only passed through breaks nothing": [
    'state A { go B {} }\nstate B { [true] A {} }\nalways "p" [!in(B)]',
    "proved",
  ],
  "a way out may need the right answers and arguments": [
    `query q(): Int\nstate A { go(s: String) [s == "key" && q() == 7] Home {} }\n${REACHES_HOME}`,
    "proved",
  ],
  "a way out may be a wait, beside a timer that keeps ticking": [
    `state A { after(1min) Home {}  state T { after(1s) reenter(T) {} } }\n${REACHES_HOME}`,
    "proved",
  ],
  "a task's failure that nothing takes is a trap": [
    `task f()\nstate A { go B {} }\nstate B { Run f()  f.done Home {} }\n${REACHES_HOME}`,
    "go; f.failed",
  ],
  "a restart is no way out": [
    `unsaved var stuck: Bool = false\nstate A { jam nil { stuck = true }  go [!stuck] Home {} }\n${REACHES_HOME}`,
    "jam",
  ],
  "a restart can lead into a trap": [
    `unsaved var ok: Bool = false\nstate A { go B { ok = true } }\nstate B { go [ok] Home {} }\n${REACHES_HOME}`,
    "go; restart",
  ],
  "a timer that a shorter one always cancels is no way out": [
    `state A { after(1s) reenter(A) {}  after(2s) Home {} }\n${REACHES_HOME}`,
    "",
  ],
  "a way out that no real value takes proves nothing": [
    `state A { go(n: Int) [n * n == 2] Home {} }\n${REACHES_HOME}`,
    "undecided",
  ],
  "a race that is always lost is no way out": [
    `parallel A { state X { after(1s) reenter(A) {} }  state Y { after(2s) Home {} } }\n${REACHES_HOME}`,
    "",
  ],
};

for (const [title, [body, expected]] of Object.entries(CASES))
  test(title, async (t) => {
    const source = `%chart Flow\n${body}`;
    const [{ kind, verdict, run }] = (await verified(source, 2000)).results;
    const outcome = verdict === "broken" ? run.steps.join("; ") : verdict;
    if (typeof expected === "string") t.is(outcome, expected);
    else t.regex(outcome, expected);
    if (run) t.is((await pasted(source, run)).verdict, kind === "always" ? "failed" : "passed");
  });

test("an undecided verdict names the counter that keeps growing", async (t) => {
  const { situations, results } = await verified(
    `%chart Flow\nvar n: Int = 0\nstate A { go nil { n += 1 } }\nalways "p" [n * n != 2]`,
    500,
  );
  t.is(situations, 500);
  t.regex(results[0].message, /limit of 500 situations\. n may grow without end/);
});

test("a thousand events under a thousand Defaults end the search, and do not fill the memory", async (t) => {
  const states = Array.from(
    { length: 1000 },
    (_, n) => `state S${n} { e${n} S0 {}  Default S0 {} }`,
  );
  const { results } = await verified(`%chart Flow\n${states.join("\n")}\nalways "p" [true]`);
  t.like(results[0], { verdict: "undecided" });
  t.regex(results[0].message, /too many events/);
});

for (const [title, statement] of [
  ["a string", 's = s + s + "a"'],
  ["a list", "items += items + [1]"],
])
  test(`${title} that doubles ends the search, and not the process`, async (t) => {
    const { results } = await verified(`%chart Flow
var s: String = ""
var items: List<Int> = []
state A { go nil { ${statement} } }
always "p" [!s.contains("b") && !items.contains(2)]`);
    t.is(results[0].verdict, "undecided");
  });

for (const [body, ...expected] of [
  [
    "state A { go B {} }\nstate B { [true] C {} }\nstate C { [true] B {} }",
    "error endless-loop: go",
  ],
  ["private p\nstate A { go nil { raise p }  p nil { raise p } }", "error endless-loop: go"],
  [
    "var n: Int = 0\nstate A { go [n > 0] B {}  stop End {} }\nstate B { state Inner { go A {} } }\nfinal End {}",
    "warning unreachable-transition",
    "warning unreachable-state",
  ],
  ["state A { go B {}  stop End {} }\nstate B { go nil {} }\nfinal End {}", "warning dead-end: go"],
  [
    "var n: Int = 2147483646\nstate A { go B { n += 1 } }\nstate B { go End { n += 1 } }\nfinal End {}",
    "warning overflow: go; go",
  ],
  [
    "action show(n: Int)\nstate A { go(n: Int) End { show(10 % n) } }\nfinal End {}",
    "warning division-by-zero: go(0)",
  ],
  [
    "task f(): Bool\nstate A { Run f()  f.done(ok: Bool) [ok] End {}  f.failed End {}  stop End {} }\nfinal End {}",
    "warning unheard-result: f.done(false)",
  ],
  ["action show(n: Int)\nstate A { go(n: Int) [n != 0] End { show(10 / n) } }\nfinal End {}"],
])
  test(`finds unasked ${expected.join(", ") || "nothing"}, in ${body}`, async (t) => {
    const { results } = await verified(`%chart Flow\n${body}`);
    t.deepEqual(
      results.map(
        ({ verdict, kind, run }) => `${verdict} ${kind}${run ? `: ${run.steps.join("; ")}` : ""}`,
      ),
      expected,
    );
  });
