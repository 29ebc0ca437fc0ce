/** A program to start, with the arguments that come before the caller's own. */
export interface Launch {
  readonly program: string;
  readonly args: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
}

/** Everything that depends on whether Whip was installed as the npm package or as the binary. */
export interface Installation {
  /** A file below the package's `dist`. */
  builtFile(path: string): Buffer;
  /** A file below the top of the package. */
  shippedFile(path: string): Buffer;
  /** The npm package, as a tar archive. */
  archive(): Promise<Buffer>;
  /** The file that starts Whip, and the Node to run it with, if it needs one. */
  entry(): { readonly file: string; readonly node?: string };
  /** The command that is running, with its arguments. */
  relaunch(): Launch;
  /** The husky that comes with Whip. */
  husky(): Launch & { readonly packageJson: string };
  /** Tunes V8, where that is what runs Whip. */
  setV8Flag(flag: string): void;
}
