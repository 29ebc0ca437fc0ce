import { displayPath } from "./paths.js";

/** Text as one word of a command that a user may paste into a shell. */
export function shellWord(text: string): string {
  return /^[\w./=@:+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** A path as one word of such a command, relative to the current folder. */
export function shellPath(path: string): string {
  return shellWord(displayPath(path).replace(/^[-:]/, "./$&"));
}
