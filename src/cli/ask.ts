import { createInterface } from "node:readline/promises";
import { failure } from "../diagnostics/failure.js";
import { printable } from "../diagnostics/problem.js";
import { type Terminal, writeLines } from "./terminal.js";

/** Has the person at the terminal pick one of the choices, and gives its index. Enter alone takes the first. */
export async function ask(
  { out }: Terminal,
  question: string,
  choices: readonly string[],
): Promise<number> {
  const numbered = choices.map((choice, index) => `  ${index + 1}. ${printable(choice)}`);
  writeLines(out, [out.colors.bold(question), ...numbered]);
  const prompt = `A number from 1 to ${choices.length}, or Enter for 1: `;
  const input = createInterface({ input: process.stdin });
  try {
    out.write(prompt);
    for await (const line of input) {
      const index = Number(line.trim() || "1") - 1;
      if (index in choices) return index;
      out.write(prompt);
    }
  } finally {
    input.close();
  }
  throw failure(
    "usage",
    "There was no answer, so nothing was written.",
    "Add --yes to take the first.",
  );
}
