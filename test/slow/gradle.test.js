import { withWhip } from "../support/advice.js";
import { ended, git, mustWhip, run } from "../support/run.js";
import { scratch, write } from "../support/scratch.js";
import { cart, repositories } from "../support/shop.js";
import { testWith } from "../support/test-with.js";

/** No Android plugin is at hand, so each module makes the task that the plugin would. */
const MODULES = {
  "build.gradle": "apply plugin: 'base'\ntask preBuild\n",
  "build.gradle.kts": 'plugins { base }\ntasks.register("preBuild")\n',
};

for (const [script, module] of Object.entries(MODULES)) {
  testWith("gradle")(
    `with a ${script}, isolated builds run the check and fail on drift`,
    async (t) => {
      const { flows, android } = await repositories(t, {
        "android/settings.gradle": "include ':app'\n",
        "android/gradle.properties": "org.gradle.unsafe.isolated-projects=true\n",
      });
      const config = "it's ${é}.yml";
      await git(flows, "mv", "whip.yml", config);
      await mustWhip(flows, "generate", "--config", config);
      const said = await mustWhip(android, "integrate", "gradle", "--config", `../flows/${config}`);
      const [line] = (script.endsWith(".kts") ? /apply\(.*/ : /apply from.*/).exec(said);
      write(android, { [`app/${script}`]: `${module}${line}\n` });

      const env = { ...withWhip(t), GRADLE_USER_HOME: scratch(t), LC_ALL: "C.UTF-8" };
      const flags = ["--offline", "--no-daemon", "--configuration-cache", "--warning-mode=fail"];
      const gradle = (...args) => run(android, "gradle", [...flags, ...args], env);
      ended(t, await gradle("preBuild"), 0, /:app:whipCheck/, /No drift in 2 /);
      write(flows, cart("pay"));
      // Android Studio has another PATH than a terminal.
      env.PATH += ":/nowhere";
      const stale = RegExp(`^${android}/src/.*cart\\.kt:\\d+:1: error: .* is stale`, "m");
      ended(t, await gradle("preBuild"), 1, /Reusing configuration cache/, stale);
      ended(t, await gradle("check", "-Pwhip=gone"), 1, /Whip is missing/);
    },
  );
}
