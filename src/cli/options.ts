import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { failure } from "../diagnostics/failure.js";
import type { CodeOptions } from "../emit/target.js";
import type { Request } from "../project/config/discover.js";
import type { Wishes } from "../project/setup/init/homes.js";

export const REPORTERS = ["text", "json", "github", "xcode"] as const;

/** Every flag of every command, as commander parses them. */
export interface Options extends Wishes, CodeOptions {
  readonly config?: string;
  readonly checkout?: readonly string[];
  readonly only?: string;
  readonly reporter?: (typeof REPORTERS)[number];
  readonly strict?: boolean;
  readonly machine?: string;
  readonly xstate?: "4" | "5";
  readonly force?: boolean;
  readonly format?: string;
  readonly param?: string;
  readonly dir?: string;
  readonly check?: boolean;
  readonly staged?: boolean;
  readonly committed?: boolean;
  readonly base?: string;
  readonly fetch?: boolean;
  readonly branch?: string;
  readonly hook?: string;
  readonly husky?: boolean;
  readonly package?: string;
  readonly yes?: boolean;
  readonly skip?: boolean;
  readonly detach?: boolean;
  readonly daemon?: boolean;
  readonly poll?: boolean;
  readonly serve?: string | true;
  readonly markdown?: boolean;
  readonly guard?: readonly string[];
  readonly input?: readonly string[];
  readonly from?: string;
  readonly test?: boolean;
  readonly coverage?: boolean;
  readonly suggest?: boolean;
  readonly since?: readonly string[];
  readonly allowLost?: boolean;
  readonly maxSituations?: string;
}

export function requestOf({ config, checkout = [], only }: Options): Request {
  const overrides = checkout.map((given): [string, string] => {
    const [, name, path] = /^([^=]+)=(.+)$/s.exec(given) ?? [];
    if (name === undefined || path === undefined)
      throw failure(
        "usage",
        `--checkout takes NAME=PATH, not ${given}.`,
        "For example: --checkout ios=../shop-ios",
      );
    return [name, resolve(path)];
  });
  return { cwd: realpathSync.native(process.cwd()), config, only, overrides: new Map(overrides) };
}
