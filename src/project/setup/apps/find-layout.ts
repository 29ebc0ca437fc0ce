import { join, posix } from "node:path";
import { namesIn } from "../../../support/file-system.js";
import { staysInside } from "../../files/confine.js";
import { gradleLayout } from "./gradle-module.js";
import type { Layout } from "./layout.js";
import { swiftPackageLayout } from "./swift-package.js";
import { xcodeLayout, xcodeNamesakeLayout } from "./xcode-project.js";

const READERS = {
  ios: [xcodeLayout, swiftPackageLayout, xcodeNamesakeLayout],
  android: [gradleLayout],
};
/** These hold other people's projects. */
const FOREIGN = /^(\..*|Pods|Carthage|node_modules|build|buildSrc|build-logic)$/;

export type Platform = keyof typeof READERS;

/** A layout whose `dir` is below the checkout. `below` is the folder of its build files. */
export type FoundLayout = Layout & { readonly below: string };

/** Reads the build files at the top of a checkout, or else one folder down. */
export function findLayout(platform: Platform, checkout: string): FoundLayout | undefined {
  for (const below of [
    ".",
    ...namesIn(checkout)
      .filter((name) => !FOREIGN.test(name))
      .sort(),
  ]) {
    for (const read of READERS[platform]) {
      const layout = read(join(checkout, below));
      if (!layout) continue;
      const dir = posix.join(below, layout.dir).replace(/\/$/, "");
      // In whip.yml, braces would be a placeholder.
      if (staysInside(dir) && !/[{}]|\p{Cc}/u.test(dir) && !posix.isAbsolute(layout.dir))
        return { ...layout, dir, below };
    }
  }
  return undefined;
}
