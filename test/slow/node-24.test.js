// The main job under a newer Node than the one that built Whip, which rejects the code caches.
import { realpathSync } from "node:fs";
import { delimiter, dirname } from "node:path";
import { passesAgain } from "../support/passes-again.js";
import { ENV, must } from "../support/run.js";
import { testWith } from "../support/test-with.js";
import { onPath } from "../support/tools.js";

const MAIN_JOB = ["project", "daemon", "charts"].map((name) => `test/e2e/${name}.test.js`);

testWith("node-24")("generating, watching, the hook and the check work on Node 24", async (t) => {
  const node = realpathSync(onPath("node-24"));
  t.regex(await must(".", node, ["--version"]), /^v24\./);
  await passesAgain(t, MAIN_JOB, { PATH: dirname(node) + delimiter + ENV.PATH }, node);
});
