/** Leaves as it is only what means nothing to Mermaid, Markdown or HTML. Mermaid takes "direction TB" as a command anywhere on a line. */
export function escape(text: string): string {
  return text.replace(
    /[^\p{L}\p{N} _.,()/!=?'+-]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<=direction) /giu,
    (character) => `#${character.codePointAt(0) ?? 0};`,
  );
}

export function lines(texts: readonly string[]): string {
  return texts.map(escape).join("<br>");
}
