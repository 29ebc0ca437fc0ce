export const PLATFORMS = ["ios", "android"] as const;
export type Platform = (typeof PLATFORMS)[number];
export type Build = "xcode" | "swiftpm" | "gradle";

/** What a target or a module is for, with the likeliest home of an app's flows first. */
export const ROLES = ["app", "sample app", "library", "app for another device"] as const;
export type Role = (typeof ROLES)[number];

/** A target or a module that could compile the generated code, going by an app's build files. */
export interface Candidate {
  /** As its build system knows it, such as `Shop` or `:app`. */
  readonly name: string;
  /** Such as "the target Shop of App/Shop.xcodeproj". */
  readonly builtBy: string;
  readonly role: Role;
  /** Its build files single it out among others of its role, in these words. */
  readonly distinction?: string;
  /** The folder of sources that it compiles. Paths are below the checkout. */
  readonly sources: string;
  /** The generated code goes into `sources` itself, as folders in there may not be compiled, or it is made for flows. */
  readonly isFlat?: boolean;
  /** Why the build files leave `sources` a guess. */
  readonly doubt?: string;
  /** The Kotlin package of its own code. */
  readonly namespace?: string;
  /** It runs on a version of iOS that has no Observation. */
  readonly needsCombine?: boolean;
  /** What it needs before the generated code in `dir` compiles. */
  leftToDo(dir: string): readonly string[];
  /** The build system, as `whip integrate` names it. */
  readonly build: Build;
  /** The folder of its project, package or Gradle settings. */
  readonly buildFolder: string;
}
