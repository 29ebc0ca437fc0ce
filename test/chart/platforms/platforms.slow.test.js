// The default clocks, real tasks and their cancellation, and threads.
import { join } from "node:path";
import { LANGUAGES, execute, generate } from "../../support/languages.js";
import { ROOT, read, scratch } from "../../support/scratch.js";
import { testWith } from "../../support/test-with.js";

const HERE = join(ROOT, "test/chart/platforms");
const SHARED = "error true\nbegan\ncancelled\nabc!event? 7\n";
/** Eight threads send 5,000 events each. */
const OWN = {
  swift: "released and cancelled\n",
  kotlin: "40007\ncancelled with its scope false\n",
  java: "40007\n",
  python: "40007\n",
  ts: "",
};

for (const language of LANGUAGES)
  testWith(...language.needs)(
    `${language.name}: the platform's own timers, tasks and threads`,
    async (t) => {
      const folder = scratch(t, { [language.main]: read(HERE, `${language.main}.txt`) });
      await generate(language, folder, { "Job.sm": read(HERE, "Job.sm") });
      t.is(await execute(folder, await language.build(folder)), SHARED + OWN[language.name]);
    },
  );
