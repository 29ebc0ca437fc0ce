// Does what docs/tutorial.md says, as it says it.
import { appendFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { swift } from "./languages.js";
import { writeScripts } from "./managers.js";
import { ENV, must, run } from "./run.js";
import { ROOT, edit, read, scratch, write } from "./scratch.js";
import { onPath } from "./tools.js";

/** Each fenced block, with the paragraph before it. */
const STEP = /((?:^.+\n)+)\n```(\w+)\n([^]*?)^```$/gm;

function withSwift(t, env) {
  const words = swift.command("swift");
  if (words.length === 1) return env;
  const script = `#!/bin/sh\nPATH='${ENV.PATH}' exec ${onPath(words[0])} swift "$@"\n`;
  return { ...env, PATH: writeScripts(scratch(t), { swift: script }) + delimiter + env.PATH };
}

/** `given.PATH` must have `whip`. Gives the folder that the reader began in. */
export async function followTutorial(t, given) {
  const [top, env] = [scratch(t), withSwift(t, given)];
  let folder = top;
  const watched = new Set();
  t.teardown(() => Promise.all([...watched].map((each) => run(each, "whip", ["stop"], env))));

  for (const [, paragraph, language, text] of read(ROOT, "docs/tutorial.md").matchAll(STEP)) {
    const [, verb, path] =
      /(Save this as|Add this to the end of|Change)\s`([^`]+)`/.exec(paragraph) ?? [];
    if (verb === "Save this as") write(folder, { [path]: text });
    else if (verb === "Add this to the end of") appendFileSync(join(folder, path), `\n${text}`);
    else if (verb === "Change")
      edit(folder, path, /^-(.*)/m.exec(text)[1], text.match(/(?<=^\+).*/gm).join("\n"));
    else if (language === "sh") {
      if (text.includes("--detach")) watched.add(folder);
      folder = (await must(folder, "sh", ["-ec", `${text}echo; pwd`], env))
        .trim()
        .split("\n")
        .at(-1);
    } else if (language === "console") {
      for (const [, command, shown] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm))
        t.is((await run(folder, "sh", ["-c", `exec 2>&1; ${command}`], env)).out, shown, command);
    } else if (language === "sm") t.true(read(folder, "machines/login.sm").includes(text), text);
    else t.regex(paragraph, /not compiled/);
  }
  return top;
}
