// `%types` and `%use`: what a source may name, and where each error stands.
import { join } from "node:path";
import test from "ava";
import { readSource } from "../../build/compiler/read.js";
import { checkForEveryLanguage } from "../../build/compiler/render.js";
import { toProblem } from "../../build/diagnostics/problem.js";
import { loadSource, render } from "../../build/index.js";
import { runTests } from "../../build/proving/testing/run-tests.js";
import { verify } from "../../build/proving/verifying/verify.js";
import { logicChart } from "../proving/random-charts.js";
import { splitChart } from "./split.js";

const find = (files) => (_, path) =>
  path in files ? { path, content: files[path] } : { path, problem: `No ${path}.`, remedy: "" };
const read = (files, path = Object.keys(files)[0]) => readSource(path, files[path], find(files));
const linesOf = (diagnostics) =>
  diagnostics
    .map(toProblem)
    .map(({ file, line, column, code, message }) => `${file}:${line}:${column} ${code} ${message}`);
const problemsIn = async (files, path) => linesOf((await read(files, path)).diagnostics);
const chart = (uses, body = "") =>
  `%chart A\n${uses.map((name) => `%use "${name}.sm"\n`).join("")}${body}\nstate S {}`;

test("a name of the source's own wins, and a used func goes on meaning its own file's", async (t) => {
  const { machine, diagnostics } = await read({
    "A.sm": chart(
      ["B"],
      `const most = 1 var twice: Int = 0 func half(n: Int): Int = 0
      test "t" { expect most == 1 && twice(3) == 6 && limit() == 10 && half(4) == 0 }`,
    ),
    "B.sm":
      "%types B const most = 10 func limit(): Int = most func twice(n: Int): Int = n * 2 func half(n: Int): Int = n / 2",
  });
  t.deepEqual(diagnostics, []);
  t.like(runTests(machine).results, [{ verdict: "passed" }]);
});

test("two types of one name are two types", async (t) => {
  const files = {
    "A.sm": chart(["B"], "enum E { a } var e: E = one()"),
    "B.sm": "%types B enum E { a } func one(): E = E.a",
  };
  t.regex((await problemsIn(files)).join(), /^A.sm:3:25 type-mismatch .*B\.E/);
});

test("a name from two files is an error only where it is used, and none is passed on", async (t) => {
  const used = {
    "B.sm": '%types B %use "D.sm" const n = 1',
    "C.sm": "%types C const n = 2",
    "D.sm": "%types D const far = 1",
  };
  t.deepEqual(await problemsIn({ "A.sm": chart(["B", "C", "B"]), ...used }), []);
  t.deepEqual(await problemsIn({ "A.sm": chart(["B", "C"], "const m = n"), ...used }), [
    "A.sm:4:11 duplicate-name B and C each declare n.",
  ]);
  t.regex(
    (await problemsIn({ "A.sm": chart(["B"], "const m = far"), ...used })).join(),
    /^A.sm:3:11 unknown-name/,
  );
});

test("a chart gives its types and pure funcs, and nothing to fail with", async (t) => {
  const other = {
    "B.sm":
      "%chart B enum E { a } var n: Int = 0 func pure(): E = E.a func now(): Int = n state S {}",
  };
  t.deepEqual(await problemsIn({ "A.sm": chart(["B"], "var e: E = pure()"), ...other }), []);
  t.regex(
    (await problemsIn({ "A.sm": chart(["B"], "func f(): Int = now()"), ...other })).join(),
    /^A.sm:3:17 unknown-name/,
  );
  t.regex(
    (await problemsIn({ "A.sm": chart(["B"], "task f() fails E"), ...other })).join(),
    /^A.sm:3:16 invalid-type E belongs to the chart B/,
  );
});

test("a file that cannot be used gives one error, in the right file", async (t) => {
  const user = chart(["B"], "var e: E = E.a");
  for (const [used, expected] of [
    [undefined, "A.sm:2:6 invalid-use No B.sm."],
    [
      "%class B\n%start M::A\n%map M\n%%\nA {}\n%%",
      "A.sm:2:6 invalid-use B.sm begins with neither %types nor %chart.",
    ],
    ["%types B\nenum E { a }\nconst n = m", "B.sm:3:11 unknown-name"],
    ["%types B\nenum E { a }\nvar n: Int = 0", "B.sm:3:1 misplaced"],
    ["%types B\nenum E { a }\nstate S {}", "B.sm:3:1 misplaced"],
    ["%types B\n\0", "B.sm:1:1 encoding"],
    ["%types A\nenum E { a }", "A.sm:2:6 name-clash B.sm has the name A, and so has A.sm."],
    ['%types B\n%use "/C.sm"', "B.sm:2:6 invalid-use This is not a path from this file."],
    ["%types B\n%use C", "B.sm:2:1 syntax %use needs a path in quotes."],
  ]) {
    const problems = await problemsIn({ "A.sm": user, ...(used && { "B.sm": used }) });
    t.deepEqual(
      problems.map((line) => line.slice(0, expected.length)),
      [expected],
    );
  }
});

test("a circle has the same error from each of its files, and from outside", async (t) => {
  const files = {
    "A.sm": chart(["C"]),
    "B.sm": '%types B\n%use "C.sm"',
    "C.sm": '%types C\n%use "D.sm"',
    "D.sm": '%types D\n%use "B.sm"',
  };
  for (const path of Object.keys(files))
    t.deepEqual(await problemsIn(files, path), [
      "B.sm:2:6 circular These files use each other: B.sm → C.sm → D.sm → B.sm.",
    ]);
});

test("a file that many ways lead to is read once", async (t) => {
  const layer = (level) => ["L", "R"].map((side) => `%use "${side}${level}.sm"`).join(" ");
  const files = { "A.sm": `%chart A ${layer(0)} state S {}` };
  for (let level = 0; level < 60; level++)
    for (const side of ["L", "R"])
      files[`${side}${level}.sm`] = `%types ${side}${level} ${level < 59 ? layer(level + 1) : ""}`;
  const { used, diagnostics } = await read(files);
  t.deepEqual([used.length, diagnostics], [120, []]);
});

test("elsewhere, %use and %types are remainders", async (t) => {
  const text =
    '%chart A const use = 2 const types = 4 const a = 7 %use const b = 7 %types state S {} test "t" { expect a == 1 && b == 3 }';
  t.like(runTests((await read({ "A.sm": text })).machine).results, [{ verdict: "passed" }]);
});

test("what would not compile in a language is an error at the %use", async (t) => {
  for (const [head, body, pattern] of [
    ["", "%access public", /In Swift, A is public and B is not/],
    ["%access internal", "", /In Kotlin, A is public and B is not/],
    ["", "%package app", /B is in no package/],
    ["", "enum B { a }", /would hide the used file/],
  ]) {
    const { machine } = await read({
      "A.sm": chart(["B"], `${body} var e: E = E.a`),
      "B.sm": `%types B ${head} enum E { a }`,
    });
    t.regex(
      linesOf(await checkForEveryLanguage(machine))
        .filter((line) => line.startsWith("A.sm:2:6"))
        .join(),
      pattern,
    );
  }
});

test("a proof sees through a used func, and places its faults in that file", async (t) => {
  const { machine } = await read({
    "A.sm": chart(
      ["B"],
      `var n: Int = 0 var part: Int = 0 up nil { n = next(n); part = share(n) }
      always "holds" [isSmall(n)] always "fails" [n < most]`,
    ),
    "B.sm": `%types B const most = 3
      func next(n: Int): Int = if (n < most) n + 1 else 0
      func isSmall(n: Int): Bool = n <= most
      func share(n: Int): Int = 6 / n`,
  });
  const { results } = await verify(machine, { maxSituations: 10_000 });
  t.deepEqual(
    results.map(({ file, title, kind, verdict }) => `${file} ${title ?? kind} ${verdict}`).sort(),
    ["A.sm fails broken", "A.sm holds proved", "B.sm division-by-zero warning"],
  );
});

test("moving declarations to other files changes no verdict", async (t) => {
  const verdictsOf = async ({ machine }) =>
    (await verify(machine, { maxSituations: 2000 })).results
      .map(({ title, kind, verdict }) => `${title ?? kind} ${verdict}`)
      .sort();
  for (let seed = 0; seed < 6; seed++) {
    const source = logicChart(seed);
    const whole = await read({ "Whole.sm": source });
    const { name } = whole.machine;
    t.deepEqual(
      await verdictsOf(await read(await splitChart(name, source), `${name}.sm`)),
      await verdictsOf(whole),
      source,
    );
  }
});

test("the library reads used files only in the way that it is given", async (t) => {
  const [text, asked] = [chart(["../common/B"], "var e: E = E.a"), []];
  t.like((await loadSource("app/A.sm", text)).problems, [{ code: "invalid-use", line: 2 }]);
  const readFile = (path) => (asked.push(path), "%types B enum E { a }");
  const { files } = await render(await loadSource("app/A.sm", text, { readFile }), "kotlin");
  t.regex(files[0].content, /B\.E\.A/);
  t.deepEqual(asked, [join("common", "B.sm")]);
});
