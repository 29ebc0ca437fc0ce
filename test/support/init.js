import { join } from "node:path";
import test from "ava";
import { mustWhip } from "./run.js";
import { filesIn, scratch, write } from "./scratch.js";

/** `toDo` has a pattern for each thing that is left to do. */
export const lands = test.macro(async (t, platform, files, path, ...toDo) => {
  const top = scratch(t, { "flows/.keep": "", "app/.keep": "" });
  const [flows, app] = [join(top, "flows"), write(join(top, "app"), files)];
  const said = await mustWhip(flows, "init", `--${platform}`, "../app");
  await mustWhip(flows, "generate", "--strict");
  t.deepEqual(
    filesIn(app).filter((each) => /Login\./.test(each)),
    [path],
  );
  const left = said.match(/To do: .*/g) ?? [];
  t.is(left.length, toDo.length, said);
  toDo.forEach((pattern, index) => t.regex(left[index], pattern));
});
