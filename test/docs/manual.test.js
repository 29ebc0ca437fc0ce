import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import test from "ava";
import { PROBLEM_CODES } from "../../build/diagnostics/codes.js";
import { referencePage } from "../../scripts/built-ins-reference.js";
import { blocksOf } from "../support/docs.js";
import { WHIP, ended, git, mustWhip, run, whip } from "../support/run.js";
import { ROOT, read, scratch, write } from "../support/scratch.js";
import { commitAll, folders } from "../support/shop.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const LOGIN = { "login.sm": read(ROOT, "examples/classic/login.sm") };
const USED = {
  "Shared.sm": blocksOf("docs/sharing.md", "sm")[0],
  "CodeCheck.sm": blocksOf("docs/children.md", "sm")[0],
};
/** The tutorial's blocks build on each other, and have a test of their own. */
const everywhere = (language) =>
  PAGES.filter((page) => page !== "docs/tutorial.md").flatMap((page) => blocksOf(page, language));

test("every source and whip.yml in the manual is free of problems", async (t) => {
  for (const text of everywhere("sm"))
    ended(t, await whip(scratch(t, { "a.sm": text, ...USED }), "lint", "--strict", "a.sm"), 0);
  for (const text of everywhere("yaml")) {
    const folder = scratch(t, {
      "a.yml": text,
      "whip.yml": text,
      "machines/login.sm": LOGIN["login.sm"],
      "flows/login.sm": LOGIN["login.sm"],
    });
    ended(
      t,
      await whip(folder, "lint", "--strict", ...(text.includes("outputs:") ? [] : ["a.yml"])),
      0,
    );
  }
});

test("each shown command prints what is shown", async (t) => {
  for (const [command, ...lines] of everywhere("console").map((text) => text.split("\n"))) {
    const folder = scratch(t, { ...LOGIN, "pin.sm": blocksOf("docs/proving.md", "sm")[0] });
    const script = command.replace("$ whip", '"$0" "$1"');
    t.like(await run(folder, "sh", ["-c", script, process.execPath, WHIP]), {
      code: command.includes("verify") ? 1 : 0,
      out: lines.join("\n"),
    });
  }
  const broken = scratch(t, {
    "machines/login.sm": LOGIN["login.sm"].replace("signIn Password", "signIn Pasword"),
  });
  t.is(
    (await whip(broken, "lint", "machines/login.sm")).err,
    blocksOf("docs/problems.md", "text")[0],
  );
});

test("the README's property is proved, and so is the mended chart in docs/proving.md", async (t) => {
  const folder = scratch(t, {
    "login.sm": blocksOf("README.md", "sm")[0],
    "pin.sm": blocksOf("docs/proving.md", "sm")[0].replace("misses > 2", "misses >= 2"),
  });
  ended(t, await whip(folder, "verify", "--strict", "*.sm"), 0, /1 proved/, /2 proved/);
  ended(t, await whip(folder, "test", "pin.sm"), 0, /1 passed/);
});

test("the README's picture is that of its chart", async (t) => {
  const folder = scratch(t, { "login.sm": blocksOf("README.md", "sm")[0] });
  await mustWhip(folder, "--format=svg", "login.sm");
  t.is(read(ROOT, "docs/Login.svg"), read(folder, "Login.svg"));
});

test("the machine in docs/importing.md gives the chart that is shown", async (t) => {
  const folder = scratch(t, { "pay.ts": blocksOf("docs/importing.md", "ts")[0] });
  const { out, err } = await whip(folder, "import", "pay.ts");
  t.is(out, blocksOf("docs/importing.md", "sm")[0]);
  t.regex(err, /^1 thing left to do:\n.*Write the task charge/);
});

test("the payment in docs/proving.md is proved, and its update is broken by an older snapshot", async (t) => {
  const source = blocksOf("docs/proving.md", "sm")[1];
  const folder = scratch(t, { "pay.sm": source });
  await git(folder, "init", "-q");
  await commitAll(folder);
  ended(t, await whip(folder, "verify", "--strict", "pay.sm"), 0, /4 proved/);
  const confirming = source.replace("{ tries = 0 }", "{ tries = 0; isConfirmed = true }");
  write(folder, {
    "pay.sm": `${confirming}var isConfirmed: Bool = false\nalways "…" [!in(Paying) || isConfirmed]\n`,
  });
  ended(t, await whip(folder, "verify", "--strict", "pay.sm"), 0, /5 proved/);
  ended(t, await whip(folder, "verify", "--since", "HEAD", "pay.sm"), 1, /restart from "chart1/);
});

test("the parent in docs/children.md passes its test and its proof", async (t) => {
  const folder = scratch(t, { "a.sm": blocksOf("docs/children.md", "sm")[1], ...USED });
  ended(t, await whip(folder, "verify", "--strict", "a.sm"), 0, /1 proved/);
  ended(t, await whip(folder, "test", "a.sm"), 0, /1 passed/);
});

test("the template gives what the page says", async (t) => {
  const folder = scratch(t, {
    "oven.yml": blocksOf("docs/classic/language.md", "yaml")[0],
    "my-template/XyzSteps.java": blocksOf("docs/templates.md", "java")[0],
  });
  await mustWhip(folder, "--format=my-template", "oven.yml");
  t.is(read(folder, "OvenSteps.java"), blocksOf("docs/templates.md", "text")[0]);
});

test("every link leads to a file, and to a heading in it", (t) => {
  for (const page of PAGES) {
    for (const [link, path, anchor] of read(ROOT, page).matchAll(
      /\]\((?!https:)([^)#]*)#?([^)]*)\)/g,
    )) {
      const file = path === "" ? join(ROOT, page) : join(ROOT, dirname(page), path);
      const anchors = () =>
        read(file)
          .match(/(?<=^#+ ).*/gm)
          .map((heading) =>
            heading
              .toLowerCase()
              .replace(/[^\w -]/g, "")
              .replaceAll(" ", "-"),
          );
      t.true(existsSync(file) && (anchor === "" || anchors().includes(anchor)), `${page}: ${link}`);
    }
  }
});

test("docs/architecture.md names every folder of the source", (t) => {
  const page = read(ROOT, "docs/architecture.md");
  const entries = readdirSync(join(ROOT, "src"), { recursive: true, withFileTypes: true });
  t.deepEqual(
    entries
      .filter((entry) => entry.isDirectory() && !page.includes(`${entry.name}/`))
      .map(({ name }) => name),
    [],
  );
});

test("docs/builds.md shows the lines that `whip integrate` prints", async (t) => {
  const { flows, ios } = folders(t, {
    "ios/Package.swift": "",
    "ios/settings.gradle": "",
    "ios/A.xcodeproj/project.pbxproj": "",
  });
  await mustWhip(flows, "generate");
  for (const build of ["xcode", "swiftpm", "gradle"])
    for (const line of (await mustWhip(ios, "integrate", build)).match(/(?<=^ {2}).*/gm))
      t.true(read(ROOT, "docs/builds.md").includes(line), line);
});

/** The rows of a page's tables, without the blanks that line them up. */
const rowsOf = (page) =>
  read(ROOT, page)
    .match(/^\| `.*/gm)
    .map((row) => row.split(/ +\| +|^\| | +\|$/).slice(1, -1));

test("docs/problems.md has each code that a problem can have, and no other", (t) => {
  const codes = Object.values(PROBLEM_CODES).flatMap(Object.entries);
  t.deepEqual(
    rowsOf("docs/problems.md"),
    codes.map(([code, meaning]) => [`\`${code}\``, meaning]),
  );
});

test("docs/data.md has the reference that scripts/built-ins-reference.js writes", async (t) => {
  t.is(read(ROOT, "docs/data.md"), await referencePage());
});

test("the chart in docs/sharing.md passes its test", async (t) => {
  const [types, chart] = blocksOf("docs/sharing.md", "sm");
  ended(
    t,
    await whip(scratch(t, { "Shared.sm": types, "a.sm": chart }), "test", "a.sm"),
    0,
    /1 passed/,
  );
});

test("the tests in the guides' charts pass", async (t) => {
  const charts = ["charts", "data", "tasks", "production"].flatMap((page) =>
    blocksOf(`docs/${page}.md`, "sm"),
  );
  for (const text of charts.filter((each) => each.includes('\ntest "')))
    ended(t, await whip(scratch(t, { "a.sm": text }), "test", "a.sm"), 0, /1 passed/);
});
