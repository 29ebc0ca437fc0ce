import { Command } from "commander";
import { FORMATS } from "../compiler/registry.js";
import { oneShot } from "./commands/one-shot.js";
import { configure, perform, run } from "./run.js";

const program = configure(new Command("state-machine-generator"))
  .description(
    "Generate a state machine into the folders of its package. The same as: whip --format=<format> --dir={package} <file...>",
  )
  .argument("<format>", `${FORMATS.join(", ")}, or a template folder`)
  .argument("<file...>", "YAML or .sm sources")
  .option("--check", "compare instead of writing");

run(
  perform(program, (terminal, options, [format, ...files]) =>
    oneShot(terminal, { ...options, format, dir: "{package}" }, files, format === "python"),
  ),
);
