import { wordSet } from "./names.js";

/** Methods that every object has on the JVM. */
export const OBJECT_METHODS = wordSet(
  "clone equals finalize getClass hashCode notify notifyAll toString wait",
);

const MOST_LEVELS = 200;

/** Names, dots, `[]`, and `<…>` with wildcards and bounds; a `?` stands only there. */
export function isJavaType(text: string): boolean {
  let [rest, depth] = [text.replace(/@[\w.]+ +/g, ""), 0];
  for (let before = ""; before !== rest && depth < MOST_LEVELS; depth++)
    [before, rest] = [rest, rest.replace(/<[\p{L}\w$.[\]?,& ]+>/gu, "")];
  return /^[\p{L}_][\p{L}\w$. ]*[[\] ]*$/u.test(rest);
}
