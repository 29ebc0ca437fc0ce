import { VOID, give, joinText, run, runtime } from "../../program/build.js";
import type { Statement, Term } from "../../program/program.js";
import { type Support, inTree } from "./context.js";

/** A chart that takes more steps than this without anything from outside stops. */
export const MOST_STEPS = 10_000;

/** `places` is text that says where the loop is. */
export function stopInLoop(support: Support, places: Term): readonly Statement[] {
  const message = joinText(
    inTree(support, "chart"),
    " never settles, and has stopped. Its loop goes through ",
    places,
  );
  return [run(runtime("log", VOID, message)), run(runtime("stop", VOID)), give()];
}
