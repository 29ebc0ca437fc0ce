import { fstatSync, writeSync } from "node:fs";
import { errorCode } from "../diagnostics/failure.js";
import { pause } from "../support/busy-files.js";

type Style = "red" | "green" | "yellow" | "cyan" | "bold" | "dim";
export type Colors = Readonly<Record<Style, (text: string) => string>>;

export interface Stream {
  readonly colors: Colors;
  /** A person is watching, and a line can be written over. */
  readonly isTerminal?: boolean;
  write(text: string): void;
}

/** Results go to `out`, and problems to `err`. */
export interface Terminal {
  readonly out: Stream;
  readonly err: Stream;
}

const plain = (text: string): string => text;
export const NO_COLORS: Colors = {
  red: plain,
  green: plain,
  yellow: plain,
  cyan: plain,
  bold: plain,
  dim: plain,
};

/** Setting up `process.stdout` costs milliseconds, and what it buffers is lost on exit. */
export function writeFully(descriptor: number, text: string): void {
  for (let rest = Buffer.from(text); rest.length > 0;) {
    try {
      rest = rest.subarray(writeSync(descriptor, rest));
    } catch (thrown) {
      // A reader that has gone, such as `head`, wants no more.
      if (errorCode(thrown) !== "EAGAIN") return;
      pause(2);
    }
  }
}

async function openStream(descriptor: 1 | 2): Promise<Stream> {
  const stream = fstatSync(descriptor).isCharacterDevice()
    ? process[descriptor === 1 ? "stdout" : "stderr"]
    : undefined;
  if (!stream?.isTTY) return { colors: NO_COLORS, write: (text) => writeFully(descriptor, text) };
  const wanted = !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return {
    colors: (await import("picocolors")).default.createColors(wanted),
    isTerminal: process.env.TERM !== "dumb",
    write: (text) => void stream.write(text),
  };
}

export async function openTerminal(): Promise<Terminal> {
  return { out: await openStream(1), err: await openStream(2) };
}

export function writeLines(stream: Stream, lines: readonly string[]): void {
  if (lines.length > 0) stream.write(`${lines.join("\n")}\n`);
}
