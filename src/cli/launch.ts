// The entry of both commands. Compiling the bundle is most of Whip's start-up, so this loads it
// with the V8 code cache that the build left beside it. Another version of Node rejects that
// cache, and compiles as usual.
import { isAscii } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

type Wrapped = (
  module: { exports: unknown },
  exports: unknown,
  require: (id: string) => unknown,
  filename: string,
  folder: string,
) => void;

/** A cache takes longer to load the more it holds, so each kind of run has its own. A wrong guess only costs time. */
function kindOfRun(args: readonly string[]): string {
  if (args.includes("test") || args.includes("verify")) return "proving";
  return args.some((argument) => /(?<!whip)\.(sm|ya?ml)$/.test(argument)) ? "one-shot" : "project";
}

/** By the path of their cache. The build saves their caches after sample runs. */
export const scripts = new Map<string, Script>();
const loaded = new Map<string, unknown>();

function wrappedSource(filename: string): string {
  const head = "(function (module, exports, require, __filename, __dirname) {";
  const bytes = Buffer.concat([Buffer.from(head), readFileSync(filename), Buffer.from("\n})")]);
  // Decoding a megabyte as UTF-8, and then joining it as text, would take milliseconds.
  return bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
}

function load(id: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- this is the bundles' `require`
  if (!id.startsWith("./")) return require(id);
  if (loaded.has(id)) return loaded.get(id);
  const filename = join(WHIP_DIST, id);
  const cache = `${filename}.${kindOfRun(process.argv)}.cache`;
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(wrappedSource(filename), { filename, cachedData });
  const module = { exports: {} };
  scripts.set(cache, script);
  (script.runInThisContext() as Wrapped)(module, module.exports, load, filename, WHIP_DIST);
  loaded.set(id, module.exports);
  return module.exports;
}

void (load("./bundle/commands.cjs") as typeof import("./main.js")).main(WHIP_COMMAND);
