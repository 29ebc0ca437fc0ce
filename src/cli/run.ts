import { type Command, CommanderError } from "commander";
import { diagnosticsOf } from "../diagnostics/failure.js";
import { OUTPUT_REVISION } from "../compiler/registry.js";
import type { Options } from "./options.js";
import { report } from "./reporters/report.js";
import { type Terminal, openTerminal, writeFully } from "./terminal.js";

export type Action = (
  terminal: Terminal,
  options: Options,
  args: readonly string[],
) => Promise<number>;

/** Whatever the action throws is reported, never shown as a stack trace. */
export function reportingFailures(action: Action): Action {
  return (terminal, options, args) =>
    action(terminal, options, args).catch((thrown: unknown) =>
      report(terminal, options, { diagnostics: diagnosticsOf(thrown) }),
    );
}

export function perform(command: Command, action: Action): Command {
  return command.action(async () => {
    const [terminal, options] = [await openTerminal(), command.optsWithGlobals<Options>()];
    process.exitCode = await reportingFailures(action)(terminal, options, command.args);
  });
}

/** Commander would exit with 1, which means drift. Call it before adding subcommands, which inherit this. */
export function configure(program: Command): Command {
  return program
    .exitOverride()
    .configureOutput({
      writeOut: (text) => writeFully(1, text),
      writeErr: (text) => writeFully(2, text),
    })
    .version(`${WHIP_VERSION} (output revision ${OUTPUT_REVISION})`)
    .showHelpAfterError(`Run \`${program.name()} --help\` to see what it takes.`);
}

export function run(program: Command): void {
  // An action that never finishes must not look like a pass.
  process.exitCode = 2;
  program.parseAsync().catch((thrown: unknown) => {
    if (!(thrown instanceof CommanderError))
      process.stderr.write(`${diagnosticsOf(thrown)[0]?.message ?? ""}\n`);
    else if (thrown.exitCode === 0) process.exitCode = 0;
  });
}
