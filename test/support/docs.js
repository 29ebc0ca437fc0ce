import { ROOT, read } from "./scratch.js";

/** The fenced blocks of one language in a page of the manual. */
export function blocksOf(page, language) {
  return [...read(ROOT, page).matchAll(/^```(\w+)\n([^]*?)^```$/gm)]
    .filter(([, tag]) => tag === language)
    .map(([, , text]) => text);
}
