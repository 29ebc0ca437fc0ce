/** Lines of code. A nested list is indented one level. */
export type Lines = readonly (string | Lines)[];

/** The one place that indents. */
export function indent(lines: Lines, unit: string, prefix = "", into: string[] = []): string[] {
  for (const line of lines) {
    if (typeof line === "string") into.push(line === "" ? "" : prefix + line);
    else indent(line, unit, prefix + unit, into);
  }
  return into;
}

export function toText(lines: Lines, unit: string): string {
  return `${indent(lines, unit).join("\n")}\n`;
}

/** The blocks with an empty line between them. */
export function spaced(blocks: readonly Lines[]): Lines {
  const lines: (string | Lines)[] = [];
  for (const block of blocks) {
    if (lines.length > 0 && block.length > 0) lines.push("");
    for (const line of block) lines.push(line);
  }
  return lines;
}

export function braces(head: string, body: Lines): Lines {
  return body.length === 0 ? [`${head} {}`] : [`${head} {`, body, "}"];
}

/** The blocks with empty lines between them, but not between two of one line. */
export function spacedIfLong(blocks: readonly Lines[]): Lines {
  const lines: (string | Lines)[] = [];
  let lengthBefore = 0;
  for (const block of blocks) {
    if (block.length === 0) continue;
    if (lengthBefore > 0 && lengthBefore + block.length > 2) lines.push("");
    for (const line of block) lines.push(line);
    lengthBefore = block.length;
  }
  return lines;
}
