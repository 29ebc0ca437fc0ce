import * as v from "valibot";
import { FORMATS } from "../../compiler/registry.js";
import { MODULE_NAME } from "../../emit/target.js";

export const CONFIG_VERSION = 1;

const text = (description: string): v.GenericSchema<string> =>
  v.pipe(v.string("must be text"), v.minLength(1, "must not be empty"), v.description(description));
const name = (description: string): v.GenericSchema<string> =>
  v.pipe(
    v.string("must be text"),
    v.regex(/^\w[\w.-]*$/, "takes A to Z, digits, _, . and -"),
    v.description(description),
  );
const globs = (description: string): v.GenericSchema<string | string[]> =>
  v.pipe(
    v.union(
      [
        text("A glob"),
        v.pipe(
          v.array(text("A glob; a leading ! leaves files out")),
          v.minLength(1, "must not be empty"),
        ),
      ],
      "must be a glob or a list of globs",
    ),
    v.description(description),
  );

export const CheckoutSchema = v.strictObject(
  {
    path: v.optional(text("Where the checkout usually is, relative to this file")),
    repo: v.optional(text("Its git URL, for --fetch")),
  },
  "must be a path, or a map with path and repo",
);

export const OutputSchema = v.strictObject(
  {
    format: text(`One of ${FORMATS.join(", ")}; or a template folder`),
    checkout: v.optional(name("The checkout to write into. Without one, the folder of this file")),
    dir: v.optional(
      text("The folder inside the checkout. {package} is the machine's package as folders"),
    ),
    sources: v.optional(globs("Narrows the project's sources for this output")),
    support: v.optional(
      v.pipe(
        v.literal("shared", "must be shared"),
        v.description("Puts the code that is the same for every chart into one file"),
      ),
    ),
    observe: v.optional(
      v.pipe(
        v.literal("combine", "must be combine"),
        v.description("For Swift: makes each chart an ObservableObject, which needs only iOS 15"),
      ),
    ),
    module: v.optional(
      v.pipe(
        v.string("must be text"),
        v.regex(MODULE_NAME, "must be the name of a Swift module"),
        v.description("For swift-fakes: the module that has the charts, which the fakes import"),
      ),
    ),
  },
  "must be a map with format, checkout and dir",
);

/** `whip.yml`. The published JSON Schema is made from this. */
export const ConfigSchema = v.strictObject(
  {
    version: v.optional(
      v.pipe(
        v.literal(CONFIG_VERSION, `must be ${CONFIG_VERSION}`),
        v.description("The version of this file's format"),
      ),
    ),
    name: name("Names this project's manifest, <name>.whip.lock"),
    sources: globs("The .sm and YAML machines, relative to this file"),
    repo: v.optional(text("This project's git URL, for --fetch in an app's CI")),
    since: v.optional(
      v.pipe(
        v.union(
          [text("A tag, a branch or a commit"), v.array(text("A tag, a branch or a commit"))],
          "must be a git revision or a list of them, in quotes if it looks like a number",
        ),
        v.description("The releases whose snapshots users may hold, for whip verify"),
      ),
    ),
    checkouts: v.optional(
      v.record(
        name("A checkout's name"),
        v.union(
          [text("Where the checkout usually is, relative to this file"), CheckoutSchema],
          "must be a path, or a map with path and repo",
        ),
        "must be a map from names to paths",
      ),
    ),
    outputs: v.pipe(v.array(OutputSchema, "must be a list"), v.minLength(1, "must not be empty")),
  },
  "must be a map with name, sources and outputs",
);
