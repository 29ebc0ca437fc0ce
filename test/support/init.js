import { join } from "node:path";
import test from "ava";
import { mustWhip } from "./run.js";
import { filesIn, read, scratch, write } from "./scratch.js";

/** Among a case's patterns, it says that the app is too old for Observation. */
export const COMBINE = Symbol("observe: combine");

/** `expected` has a pattern for each thing that is left to do. */
export const lands = test.macro(async (t, platform, files, path, ...expected) => {
  const toDo = expected.filter((each) => each !== COMBINE);
  const top = scratch(t, { "flows/.keep": "", "app/.keep": "" });
  const [flows, app] = [join(top, "flows"), write(join(top, "app"), files)];
  const said = await mustWhip(flows, "init", `--${platform}`, "../app");
  await mustWhip(flows, "generate", "--strict");
  t.deepEqual(
    filesIn(app).filter((each) => /Login\./.test(each)),
    [path],
  );
  t.is(read(app, path).includes("ObservableObject"), expected.includes(COMBINE));
  t.true(filesIn(app).some((each) => each.includes("/WhipSupport.")));
  const left = said.match(/To do: .*/g) ?? [];
  t.is(left.length, toDo.length, said);
  toDo.forEach((pattern, index) => t.regex(left[index], pattern));
});
