// The manual's hosts, compiled and run.
import { blocksOf } from "../support/docs.js";
import {
  execute,
  generate,
  java,
  kotlin,
  python,
  swift,
  typescript,
} from "../support/languages.js";
import { ROOT, read, scratch } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";

const LOGIN = { "login.sm": read(ROOT, "examples/classic/login.sm") };

async function outputOf(t, language, files) {
  const folder = scratch(t, files);
  await generate(language, folder, LOGIN);
  return execute(folder, await language.build(folder));
}

for (const [page, language] of Object.entries({ swift, kotlin, java, typescript, python })) {
  testWith(...language.needs)(
    `the host in docs/classic/${page}.md prints what the page says`,
    async (t) => {
      const [main, impl] = blocksOf(`docs/classic/${page}.md`, language.name);
      t.is(
        await outputOf(t, language, {
          [language.main]: main,
          ...(impl && { "LoginImpl.java": impl }),
        }),
        blocksOf(`docs/classic/${page}.md`, "text")[0],
      );
    },
  );
}

for (const language of [swift, kotlin, typescript, java, python]) {
  testWith(...language.needs)(
    `the ${language.name} host in docs/chart-code.md prints what the page says`,
    async (t) => {
      const folder = scratch(t, {
        [language.main]: blocksOf("docs/chart-code.md", language.name)[0],
      });
      await generate(language, folder, { "upload.sm": blocksOf("docs/charts.md", "sm")[0] });
      t.is(
        await execute(folder, await language.build(folder)),
        blocksOf("docs/chart-code.md", "text")[0],
      );
    },
  );
}

testWith(...swift.needs)("the README's host signs in", async (t) => {
  const ending = "for await status in login.statuses where status.finished { print(status.state) }";
  const folder = scratch(t, { [swift.main]: blocksOf("README.md", "swift")[0] + ending });
  await generate(swift, folder, { "login.sm": blocksOf("README.md", "sm")[0] });
  t.is(await execute(folder, await swift.build(folder)), "home\n");
});

for (const [app, language] of Object.entries({ ios: swift, android: kotlin })) {
  testWith(...language.needs)(`the ${app} example makes the flow's calls, in order`, async (t) => {
    const output = await outputOf(t, language, {
      [language.main]: read(ROOT, "examples/classic", app, language.main),
    });
    t.is(
      output,
      "show welcome\nshow password\nwarn Wrong password\nsend a code\nshow code\nsaved Main::Password/Verify::Code\nshow home\n",
    );
  });
}
