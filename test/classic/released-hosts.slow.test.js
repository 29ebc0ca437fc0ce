// test/fixtures/released-hosts has sources, a host for each language, and stored snapshots. The files
// in printed/ are what each host printed with the code of output revision 1. Never change any of them.
import { join } from "node:path";
import { LANGUAGES, execute, generate, java } from "../support/languages.js";
import { ROOT, contentsOf, read, scratch } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";

const FIXTURE = join(ROOT, "test/fixtures/released-hosts");

for (const language of LANGUAGES) {
  testWith(...language.needs)(
    `${language.name}: a host of the first release prints what it did`,
    async (t) => {
      const hosts = [language.main, ...(language === java ? ["TillImpl.java"] : [])];
      const folder = scratch(t, {
        ...Object.fromEntries(hosts.map((name) => [name, read(FIXTURE, "hosts", name)])),
        "snapshots.txt": read(FIXTURE, "snapshots.txt"),
      });
      await generate(language, folder, contentsOf(join(FIXTURE, "machines")));
      t.is(
        await execute(folder, await language.build(folder)),
        read(FIXTURE, "printed", `${language.name}.txt`),
      );
    },
  );
}
