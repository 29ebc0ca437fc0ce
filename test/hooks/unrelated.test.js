// The shell decides whether Node starts. It must never pass a commit that the check would look at.
import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import test from "ava";
import { stringify } from "yaml";
import { check } from "../../build/project/check/index.js";
import { flow } from "../support/machines.js";
import { writeScripts } from "../support/managers.js";
import { seeded } from "../support/random.js";
import { ENV, WHIP, git, must, mustWhip, run } from "../support/run.js";
import { scratch, write } from "../support/scratch.js";
import { commitAll, monorepo, repositories } from "../support/shop.js";
import { testWith } from "../support/test-with.js";
import { onPath } from "../support/tools.js";

/** Linux has the first three, Git for Windows has gawk, and the last is the Mac's. */
const AWKS = ["mawk", "gawk", "busybox", "original-awk"];
const SEEDS = Number(process.env.UNRELATED_SEEDS ?? 24);
Object.assign(process.env, ENV);

function withAwk(t, name) {
  const bin = scratch(t);
  symlinkSync(onPath(name), join(bin, "awk"));
  return { PATH: `${bin}:${ENV.PATH}` };
}

/** Installs the hook with a Node that only says that it was started. */
async function hooked(t, folder, ...flags) {
  await mustWhip(folder, "hooks", "install", ...flags);
  const bin = writeScripts(scratch(t), { node: "#!/bin/sh\nexit 42\n" });
  await git(folder, "config", "whip.node", join(bin, "node"));
  await git(folder, "config", "whip.cli", WHIP);
  return folder;
}

async function startsNode(folder, env) {
  const { code, all } = await run(folder, ".git/hooks/pre-commit", [], env);
  if (all !== "" || (code !== 0 && code !== 42)) throw new Error(`Exit ${code}: ${all}`);
  return code === 42;
}

/** Asks about a commit of one file, and leaves the working tree alone. */
async function withStaged(folder, path, ask, removes = false) {
  const script = removes
    ? 'git update-index --force-remove -- "$0"'
    : 'git update-index --add --replace --cacheinfo 100644 "$(echo changed | git hash-object -w --stdin)" "$0"';
  await must(folder, "sh", ["-c", script, path]);
  const answer = await ask();
  await git(folder, "read-tree", "HEAD");
  return answer;
}

const EVERYDAY = [
  "README.md",
  "ios/App.swift",
  "ios/Flows/ByHand.swift",
  "src/index.js",
  "machines/notes.md",
  "docs/été.md",
  "lefthook.yml",
  ".github/workflows/test.yml",
  ".github/workflows/whip.yml",
  "AGENTS.md",
];

for (const awk of AWKS) {
  testWith(awk)(
    `${awk}: everyday commits start no Node, in a monorepo, the sources or an app`,
    async (t) => {
      const [one, { flows, ios }, env] = [
        await monorepo(t),
        await repositories(t),
        withAwk(t, awk),
      ];
      for (const [folder, own] of [
        [one, ["whip.yml", "machines/new.sm", "ios/Flows/cart.swift", "ios/shop.whip.lock"]],
        [flows, ["machines/cart.sm"]],
        [ios, ["Flows/cart.swift", "flows/Cart.swift"]],
      ]) {
        symlinkSync("AGENTS.md", join(folder, "NOTES.md"));
        await mustWhip(folder, "ci", "init", "github", "--package=1.0.0");
        await commitAll(write(folder, { ".gitattributes": "*.lock binary\n" }));
        await hooked(t, folder);
        const starting = [];
        for (const path of [...EVERYDAY, ...own])
          if (await withStaged(folder, path, () => startsNode(folder, env))) starting.push(path);
        t.deepEqual(starting, own);
      }
    },
  );
}

test("a config of another name is followed from its manifest, and so is a source behind links", async (t) => {
  const folder = scratch(t, {
    "tools/it's.yaml": "name: shop\nsources: ../flows/*.yml\noutputs: [{ format: swift }]\n",
    "deep/real/cart.txt": "name: Cart\nstates: [A]\n",
  });
  symlinkSync("deep/real", join(folder, "flows"));
  symlinkSync("cart.txt", join(folder, "deep/real/cart.yml"));
  await git(folder, "init", "-q");
  await mustWhip(folder, "generate", "--config", "tools/it's.yaml");
  await commitAll(folder);
  await hooked(t, folder);
  for (const [path, starts] of Object.entries({
    "deep/real/cart.txt": true,
    "deep/real/other.txt": false,
    "deep/real/b.yml": true,
  }))
    t.is(await withStaged(folder, path, () => startsNode(folder)), starts, path);
});

for (const awk of AWKS) {
  testWith(awk)(
    `${awk}: no-break spaces, and files that git lacks, do not hide drift`,
    async (t) => {
      const env = withAwk(t, awk);
      const blanks = scratch(t, {
        "whip.yml":
          "name: shop\nsources:\n\u00A0\u00A0- flows/*.yml\noutputs: [{ format: swift }]\n",
        "flows/cart.yml": "name: Cart\nstates: [A]\n",
      });
      await git(blanks, "init", "-q");
      const ignoring = await repositories(t, {
        "ios/.gitignore": "*.lock\n",
        "flows/.gitignore": "whip.yml\n",
      });
      for (const [folder, own] of [
        [blanks, "flows/cart.yml"],
        [ignoring.ios, "Flows/cart.swift"],
        [ignoring.flows, "machines/cart.sm"],
      ]) {
        await commitAll(await hooked(t, folder));
        t.true(await withStaged(folder, own, () => startsNode(folder, env)), own);
        const result = await withStaged(folder, own, () =>
          check({ cwd: folder, form: "staged", hook: "pre-commit" }),
        );
        t.true(
          result.diagnostics.some(({ severity }) => severity === "error"),
          own,
        );
        if (folder !== blanks)
          t.false(await withStaged(folder, "Flows/Mine.txt", () => startsNode(folder, env)));
      }
    },
  );
}

test("the first commit, and settings that change what git prints", async (t) => {
  const folder = await hooked(t, await monorepo(t));
  const env = {
    GIT_LITERAL_PATHSPECS: "1",
    GIT_CONFIG_PARAMETERS: "'color.ui=always' 'diff.renames=copies'",
  };
  await git(folder, "add", "ios/App.swift");
  t.false(await startsNode(folder, env));
  await git(folder, "add", "whip.yml");
  t.true(await startsNode(folder, env));
});

test("where git, sed or awk fails, the check runs", async (t) => {
  const folder = await hooked(t, await monorepo(t));
  await commitAll(folder);
  t.false(await startsNode(folder));
  for (const failing of ["diff-index", "ls-files", "cat-file", "sed", "awk"]) {
    const command = failing.includes("-") ? "git" : failing;
    const script = `#!/bin/sh\ncase "$0 $*" in *${failing}*) exit 1 ;; esac\nexec ${onPath(command)} "$@"\n`;
    t.true(
      await startsNode(folder, {
        PATH: `${writeScripts(scratch(t), { [command]: script })}:${ENV.PATH}`,
      }),
      failing,
    );
  }
});

const FOLDERS = [
  "flows",
  "Flows",
  "mes flux",
  "été",
  "e\u0301te\u0301",
  "a+b",
  ".hidden",
  "ios",
  "gen",
  "path",
];
const NAMES = [
  "cart.sm",
  "Cart.SM",
  "é.m.yml",
  "a.m.yaml",
  "ci.yml",
  "cart.swift",
  "x.txt",
  "#a: b.sm",
];
const WILDCARDS = [
  "*.sm",
  "**/*.sm",
  "**",
  "*",
  "*.m.y*ml",
  "?.m.yaml",
  "*/*",
  "**/gen/*.yml",
  "*.{sm,yml}",
  "[a-c]*",
  "+(ci|x).yml",
  "é*",
  ".hidden/*",
  "**.yml",
];

function randomProject(random) {
  const { pick, chance, times } = random;
  const near = times(3, 3, () => pick(FOLDERS));
  const folder = () => times(1, 2, () => pick(near)).join("/");
  const glob = () =>
    `${pick(["", "", "./", "../"])}${chance(80) ? `${folder()}/` : ""}${pick(chance(80) ? WILDCARDS : NAMES)}`;
  const app = pick(["ios", "ios", "path", "format", "dir"]);
  const values = {
    name: "shop",
    sources: chance(50)
      ? glob()
      : times(1, 3, (index) => (index > 0 && chance(20) ? "!" : "") + glob()),
    checkouts: {
      other: "../../other",
      [app]: chance(50) ? pick(near) : { repo: "git@example.com:a/b.git", path: pick(near) },
    },
    outputs: times(1, 3, () => {
      const entries = [
        ["format", chance(30) ? pick(["", "./"]) + folder() : "swift"],
        ...(chance(60) ? [["checkout", pick([app, app, "other"])]] : []),
        ...(chance(70)
          ? [["dir", pick([folder(), `${folder()}/{package}`, "{package}", "."])]]
          : []),
        ...(chance(20) ? [["sources", [glob()]]] : []),
      ];
      return Object.fromEntries(chance(50) ? entries : entries.reverse());
    }),
  };
  const style = {
    collectionStyle: pick(["any", "any", "any", "any", "flow"]),
    defaultStringType: pick([
      "PLAIN",
      "PLAIN",
      "PLAIN",
      "QUOTE_DOUBLE",
      "QUOTE_SINGLE",
      "BLOCK_FOLDED",
    ]),
    defaultKeyType: pick(["PLAIN", "PLAIN", "QUOTE_DOUBLE"]),
    indentSeq: chance(50),
    indent: pick([2, 4]),
    lineWidth: pick([0, 0, 20]),
    minContentWidth: 5,
  };
  const inline = Object.entries(values).map(
    ([key, value]) =>
      `${key}: ${stringify(value, { collectionStyle: "flow", lineWidth: pick([0, 30]) })
        .trim()
        .replaceAll("\n", "\n  ")} # ${key}: x\n`,
  );
  const text = `${pick(["", "\uFEFF", "# sources: none\n---\n"])}${chance(35) ? inline.join("") : stringify(values, style)}${chance(5) ? "oops: [" : ""}`;
  const top = pick(["", "", `${pick(near)}/`]);
  const blank = chance(15) ? pick(["\u00A0", "\u202F"]) : " ";
  const file = () => `${chance(70) ? top : ""}${chance(85) ? `${folder()}/` : ""}${pick(NAMES)}`;
  const listed = file();
  const manifest = `version: 1\nrevision: 2\nconfig: "${top}whip.yml"\ncheckout: "."\nfiles:\n\n- {"path": ${JSON.stringify(listed)}, "sha256": "0", "from": []}\n`;
  return {
    files: {
      ...Object.fromEntries(times(2, 4, () => [file(), flow("Cart")])),
      [`${top}whip.yml`]: text
        .replace(/(?<=^ *|^ *-|:) /gm, () => (chance(50) ? blank : " "))
        .replaceAll("\n", chance(25) ? "\r\n" : "\n"),
      ".gitignore": pick(["", "", "", "*.lock\n", "whip.yml\n"]),
      ...(chance(40) ? { "shop.whip.lock": manifest } : {}),
    },
    links: times(0, 3, () => (chance(50) ? [file(), file()] : [top + folder(), folder()])),
    changes: [listed, ...times(11, 11, file)],
  };
}

testWith(...AWKS)(
  "on random projects, what the shell passes is what the check calls unrelated",
  async (t) => {
    const counts = { passed: 0, related: 0 };
    const awks = AWKS.map((name) => withAwk(t, name));
    const hooks = join(await hooked(t, await monorepo(t)), ".git");
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = seeded(seed);
      const { files, links, changes } = randomProject(random);
      const folder = write(join(scratch(t), "in/side"), files);
      for (const [link, target] of links) {
        try {
          mkdirSync(dirname(join(folder, link)), { recursive: true });
          symlinkSync(posix.relative(dirname(link), target) || ".", join(folder, link));
        } catch {
          // Something else has that name.
        }
      }
      await git(folder, "init", "-q");
      await commitAll(folder);
      await must(folder, "cp", ["-R", join(hooks, "hooks"), join(hooks, "config"), ".git"]);
      for (const path of new Set([...changes, ...Object.keys(files)])) {
        const ask = async () => {
          if (await startsNode(folder, random.pick(awks))) return void counts.related++;
          const result = await check({ cwd: folder, form: "staged", hook: "pre-commit" });
          counts.passed++;
          t.true(
            result.unrelated,
            `Seed ${seed}, ${path}: ${JSON.stringify({ files, links, result }, undefined, 1)}`,
          );
        };
        await withStaged(folder, path, ask, path in files && random.chance(50));
      }
      rmSync(folder, { recursive: true });
    }
    t.true(counts.passed > SEEDS * 2 && counts.related > SEEDS * 2, JSON.stringify(counts));
  },
);
