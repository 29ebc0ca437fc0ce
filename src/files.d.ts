// Files that the build turns into modules.

declare module "*/grammar.ne" {
  const grammar: import("nearley").CompiledRules;
  export default grammar;
}
declare module "*/grammar.ne?chart" {
  const grammar: import("nearley").CompiledRules;
  export default grammar;
}
declare module "*.swift" {
  const text: string;
  export default text;
}
declare module "*.kt" {
  const text: string;
  export default text;
}
declare module "*.java" {
  const text: string;
  export default text;
}
declare module "*.py" {
  const text: string;
  export default text;
}
declare module "*.txt" {
  const text: string;
  export default text;
}
declare module "*/package.tar" {
  /** Where the archive is inside the binary. */
  const path: string;
  export default path;
}

/** The version in package.json. */
declare const WHIP_VERSION: string;
/** The absolute path of the built `dist` folder, at run time. */
declare const WHIP_DIST: string;
/** Which of the package's commands a launcher is built for. */
declare const WHIP_COMMAND: string;
/** In the binary, the text of each of husky's files, by its name. */
declare const WHIP_HUSKY_FILES: Readonly<Record<string, string>>;
