// Machines that are sound alone, and do not compile in one module.
import test from "ava";
import { flow, sm } from "../support/machines.js";
import { ended, git, mustWhip, whip } from "../support/run.js";
import { contentsOf, edit, filesIn, scratch, write } from "../support/scratch.js";
import { commitAll, monorepo } from "../support/shop.js";

const named = (name, states, header = "") => sm(states, header).replace("Flow", name);

test("a stray copy of a source is an error in every command, and writes nothing", async (t) => {
  const folder = await monorepo(t);
  const before = contentsOf(`${folder}/ios`);
  write(folder, { "machines/cart 2.sm": flow("Cart") });
  for (const command of ["generate", "lint", "check"])
    ended(
      t,
      await whip(folder, command),
      2,
      /error name-clash: This and .*cart( 2)?\.sm both declare Cart\./,
      /stray copy/,
    );
  t.deepEqual(contentsOf(`${folder}/ios`), before);
});

test("a machine or an enum clashes with a type that another has beside its class", async (t) => {
  const folder = scratch(t, {
    "pay.sm": flow("Pay"),
    "errors.sm": flow("PayError"),
    "first.sm": flow("PayStateMainA"),
    "whip.yml":
      "name: shop\nsources: [pay.sm, tones.sm]\noutputs:\n  - { format: swift, dir: ios }\n  - { format: swiftenum, dir: ios/ }\n",
    "tones.sm": named("Tones", "A {}", "%enum PayEvent { one }\n"),
  });
  ended(t, await whip(folder, "--format=swift", "pay.sm", "errors.sm"), 2, /both declare PayError/);
  ended(
    t,
    await whip(folder, "--format=kotlin", "pay.sm", "first.sm"),
    2,
    /both declare PayStateMainA/,
  );
  ended(
    t,
    await whip(folder, "generate"),
    2,
    /tones\.sm:3:7 error name-clash: This and pay\.sm both declare PayEvent/,
  );
  t.false(filesIn(folder).some((path) => /\.(swift|kt)$/.test(path)));
  ended(t, await whip(folder, "--format=kotlin", "--strict", "pay.sm", "errors.sm"), 0);
});

test("packages keep Kotlin's types apart, and not Swift's", async (t) => {
  const folder = scratch(t, {
    "a.sm": named("Pay", "A {}", "%package a\n"),
    "b.sm": named("Pay", "A {}", "%package b\n"),
  });
  const both = (format, ...flags) => whip(folder, `--format=${format}`, ...flags, "a.sm", "b.sm");
  ended(t, await both("kotlin", "--strict"), 0);
  ended(t, await both("swift"), 2, /error name-clash/);
  ended(t, await both("swift", "--dir={package}"), 0, /warning name-clash/);
});

test("a parameter with the type of another machine's errors is a warning", async (t) => {
  const folder = scratch(t, {
    "pay.sm": flow("Pay"),
    "cart.sm": named("Cart", "A { fail(cause: PayError, pay: Pay) A {} }"),
  });
  const result = await whip(folder, "pay.sm", "cart.sm");
  ended(t, result, 0, /cart\.sm:5:10 warning name-clash: pay\.sm declares PayError/);
  t.is(result.all.match(/warning/g).length, 1);
});

test("one enum in two packages is a warning", async (t) => {
  const using = (name, home) => named(name, "A {}", `%package ${home}\n%enum Page { ${name} }\n`);
  const folder = scratch(t, {
    "a.sm": using("One", "a"),
    "b.sm": using("Two", "b"),
    "c.sm": using("Three", "a"),
  });
  for (const flags of [["--format=swiftenum"], ["--format=kotlinenum", "--dir={package}"]]) {
    ended(t, await whip(folder, ...flags, "a.sm", "b.sm"), 0, /b\.sm:4:7 warning split-enum/);
    ended(t, await whip(folder, ...flags, "--strict", "a.sm", "c.sm"), 0);
  }
});

test("a check with a base sees a clash with a source that the change leaves alone", async (t) => {
  const others = Array.from({ length: 30 }, (_, n) => [`machines/flow${n}.sm`, flow(`Flow${n}`)]);
  const folder = await monorepo(t, Object.fromEntries(others));
  await commitAll(folder);
  const base = await git(folder, "rev-parse", "HEAD");
  const check = () => whip(folder, "check", "--committed", `--base=${base}`);
  await mustWhip(write(folder, { "machines/help.sm": flow("CartHelp") }), "generate");
  await commitAll(folder);
  ended(t, await check(), 0);
  edit(folder, "machines/help.sm", "CartHelp", "CartError");
  await commitAll(folder);
  ended(t, await check(), 2, /both declare CartError/);
});
