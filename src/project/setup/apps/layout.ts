import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";

/** Where generated code belongs in an app, going by its build files. */
export interface Layout {
  /** Below the folder that was read. */
  readonly dir: string;
  /** What compiles that folder, such as "the target Shop of Package.swift". */
  readonly builtBy: string;
  readonly kotlinPackage?: string;
  /** What the app needs before the generated code compiles. */
  readonly leftToDo: readonly string[];
  /** The build system, as `whip integrate` names it. */
  readonly build: Build;
}

export type Build = "xcode" | "swiftpm" | "gradle";

/** The first iOS with Observation, which a chart's Swift uses. */
export const LEAST_IOS = 17;

/** A build file's text. One that cannot be read is as good as none. */
export function buildFile(folder: string, name: string): string | undefined {
  const path = join(folder, name);
  try {
    // Reading a pipe would never end.
    return statSync(path).isFile() ? readFileSync(path, "utf8") : undefined;
  } catch {
    return undefined;
  }
}

/** Swift, Kotlin or Groovy without its comments. What looks like one inside a string stays. */
export function withoutComments(code: string): string {
  return code.replace(
    /("(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?)|\/\/.*|\/\*[^]*?(?:\*\/|$)/g,
    (_, quoted?: string) => quoted ?? " ",
  );
}
