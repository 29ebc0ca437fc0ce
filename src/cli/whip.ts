import { Argument, Command, Option } from "commander";
import { failure } from "../diagnostics/failure.js";
import { didYouMean } from "../diagnostics/suggest.js";
import type { Build } from "../project/setup/apps/candidate.js";
import type { Provider } from "../project/setup/pipelines/write-pipeline.js";
import { kindOf } from "../support/file-system.js";
import { FORMATS, LANGUAGES } from "../compiler/registry.js";
import type { HookAction } from "./commands/hooks.js";
import { REPORTERS } from "./options.js";
import { type Action, configure, perform, run } from "./run.js";

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function reporting(command: Command): Command {
  return command.addOption(
    new Option("--reporter <name>", "how to print results").choices(REPORTERS),
  );
}

function inProject(command: Command): Command {
  return reporting(command)
    .option("--config <file>", "the whip.yml to use, in place of the nearest")
    .option("--checkout <name=path>", "where a checkout is, for this run", collect)
    .option("--only <name>", "cover that checkout alone");
}

function strict(command: Command): Command {
  return command.option("--strict", "fail on warnings too");
}

function fetching(command: Command): Command {
  return command
    .option("--fetch", "clone the repositories that are not on disk, for this run")
    .option("--branch <name>", "the branch for --fetch to take where it exists");
}

function checking(command: Command): Command {
  strict(inProject(command))
    .option("--staged", "check the index; implies --base HEAD")
    .option("--committed", "check HEAD of each repository")
    .option("--base <rev>", "fail only on drift that the change since <rev> caused");
  return fetching(command).addOption(new Option("--hook <name>").hideHelp());
}

const check: Action = async (terminal, options) =>
  (await import("./commands/check.js")).check(terminal, options);

const whip = configure(new Command("whip"))
  .description("Write an app flow once, as a state machine, and keep its generated code in step.")
  .usage("[options] <file...>\n       whip --check [options]\n       whip <command> [options]")
  .enablePositionalOptions()
  .helpCommand(true)
  .argument("[file...]", ".sm or YAML sources to generate from once, without a project")
  .option("--format <format>", `${FORMATS.join(", ")}, or a template folder (default: swift)`)
  .option("--param <enum>", "the one enum for swiftenum or kotlinenum")
  .option("--dir <folder>", "where to write (default: .)")
  .addOption(
    new Option("--support <how>", "write the code that all charts share into one file").choices([
      "shared",
    ]),
  )
  .addOption(
    new Option("--observe <how>", "make a Swift chart an ObservableObject, for iOS 15").choices([
      "combine",
    ]),
  )
  .option("--module <name>", "the Swift module that has the charts, for swift-fakes to import")
  .option("--check", "compare instead of writing; without files, check the project")
  .addHelpText(
    "after",
    "\nExit codes: 0 fine, 1 drift or a failed test or property, 2 anything else that is wrong.",
  );

perform(checking(whip), async (terminal, options, files) => {
  const [first] = files;
  const meant =
    first !== undefined && !/[./]/.test(first) && !kindOf(first)
      ? didYouMean(
          first,
          whip.commands.map((command) => command.name()),
        )
      : undefined;
  if (meant) throw failure("usage", `${first ?? ""} is neither a command nor a file.`, meant);
  if (first !== undefined)
    return (await import("./commands/one-shot.js")).oneShot(terminal, options, files);
  if (
    [
      options.format,
      options.param,
      options.dir,
      options.support,
      options.observe,
      options.module,
    ].some((given) => given !== undefined)
  )
    throw failure("usage", "No source was given.", "Name one, as in: whip --format=swift login.sm");
  if (options.check) return check(terminal, options, files);
  terminal.err.write(whip.helpInformation());
  return 2;
});

const command = (usage: string, description: string): Command =>
  whip.command(usage).description(description);

perform(
  command("init", "write whip.yml and a first machine")
    .option("--ios <path>", "the iOS checkout")
    .option("--android <path>", "the Android checkout, which may be the same folder")
    .option("--ios-target <name>", "the target that gets the Swift")
    .option("--android-module <name>", "the module that gets the Kotlin")
    .option("--ios-dir <path>", "the folder for the Swift, inside the checkout")
    .option("--android-dir <path>", "the source folder for the Kotlin, inside the checkout")
    .option("--yes", "take the likeliest of several targets or modules, without asking"),
  async (terminal, options) => (await import("./commands/init.js")).init(terminal, options),
);
perform(
  inProject(command("link <name> [path]", "say where a checkout is on this computer")).option(
    "--skip",
    "it is not on this computer",
  ),
  async (terminal, options, [name = "", path]) =>
    (await import("./commands/link.js")).link(terminal, options, name, path),
);
perform(
  strict(inProject(command("generate", "bring every checkout up to date"))).option(
    "--force",
    "replace files that Whip did not write, keeping a backup",
  ),
  async (terminal, options) => (await import("./commands/generate.js")).generate(terminal, options),
);
perform(checking(command("check", "fail if generated code differs from its sources")), check);
perform(
  inProject(command("watch", "generate on every save"))
    .option("--detach", "run in the background")
    .option("--serve [port]", "show the machines on a local page")
    .option("--poll", "poll, for network and container mounts")
    .addOption(new Option("--daemon").hideHelp()),
  async (terminal, options) => (await import("./commands/watch.js")).watch(terminal, options),
);
perform(inProject(command("status", "say whether a watcher runs")), async (terminal, options) =>
  (await import("./commands/status.js")).status(terminal, options),
);
perform(inProject(command("stop", "end the watcher")), async (terminal, options) =>
  (await import("./commands/status.js")).stop(terminal, options),
);
perform(
  inProject(command("hooks", "install, remove or inspect the pre-commit hook"))
    .addArgument(
      new Argument("<action>").choices(["install", "uninstall", "status"] satisfies HookAction[]),
    )
    .option(
      "--husky",
      "bring in husky, where there is a package.json and nothing manages the hooks",
    ),
  async (terminal, options, [action]) =>
    (await import("./commands/hooks.js")).hooks(terminal, options, action as HookAction),
);
perform(
  inProject(command("ci", "write a pipeline: ci init github, or ci init gitlab").command("init"))
    .addArgument(new Argument("<provider>").choices(["github", "gitlab"] satisfies Provider[]))
    .option(
      "--package <spec>",
      "the version or git URL to install, in place of a tarball of this Whip",
    )
    .option("--force", "replace a pipeline that differs"),
  async (terminal, options, [provider]) =>
    (await import("./commands/ci.js")).ciInit(terminal, options, provider as Provider),
);
perform(
  inProject(command("integrate", "put the check into the build of the app in this folder"))
    .addArgument(new Argument("<build>").choices(["xcode", "swiftpm", "gradle"] satisfies Build[]))
    .option("--force", "replace a file that differs"),
  async (terminal, options, [build]) =>
    (await import("./commands/integrate.js")).integrate(terminal, options, build as Build),
);
perform(
  fetching(
    inProject(command("diff [rev]", "show how behaviour changed since a revision (default: HEAD)")),
  )
    .option("--markdown", "print Markdown")
    .option(
      "--max-situations <count>",
      "where the search of a changed chart gives up (default: 200000)",
    ),
  async (terminal, options, [revision]) =>
    (await import("./commands/diff.js")).diff(terminal, options, revision),
);
perform(
  strict(inProject(command("lint [file...]", "report problems in sources"))).option(
    "--format <format>",
    "check the files' names for this format alone",
  ),
  async (terminal, options, files) =>
    (await import("./commands/lint.js")).lint(terminal, options, files),
);
perform(
  inProject(command("test [file...]", "run the tests in charts"))
    .option("--coverage", "list the transitions that no test takes")
    .option("--suggest", "print short tests for those transitions"),
  async (terminal, options, files) =>
    (await import("./commands/prove.js")).test(terminal, options, files),
);
perform(
  inProject(command("verify [file...]", "search every run of charts, and judge their properties"))
    .option(
      "--since <revision>",
      "also start from each snapshot that this version could have saved",
      collect,
    )
    .option("--allow-lost", "only warn of a snapshot that no longer restores")
    .option(
      "--max-situations <count>",
      "where the search of a chart gives up; the work allowed grows with it (default: 5000000)",
    )
    .option("--strict", "fail on an undecided property too"),
  async (terminal, options, files) =>
    (await import("./commands/prove.js")).verify(terminal, options, files),
);
perform(
  reporting(
    command(
      "simulate <file> [event...]",
      "print what a machine does for some events, such as 'submit(\"abc\", 3)'",
    ),
  )
    .option(
      "--guard <name=value>",
      "an answer for a guard; the rest are false, 0 or empty",
      collect,
    )
    .option("--input <name=value>", "an input of a chart; the rest are false, 0 or empty", collect)
    .option("--from <snapshot>", "begin there, not at the start"),
  async (terminal, options, [file = "", ...events]) =>
    (await import("./commands/simulate.js")).simulate(terminal, options, file, events),
);
perform(
  reporting(
    command("replay <file> <trace>", "play a trace from an app's log, which is a file or -"),
  ).option("--test", "print it as a test to paste into the source"),
  async (terminal, options, [file = "", log = ""]) =>
    (await import("./commands/replay.js")).replay(terminal, options, file, log),
);
perform(
  command(
    "stub <language> <file>",
    `print a host or an impl to start from: ${LANGUAGES.join(", ")}`,
  ),
  async (terminal, _, [language = "", file = ""]) =>
    (await import("./commands/stub.js")).stub(terminal, language, file),
);
perform(
  inProject(command("fmt [file...]", "format .sm sources")).option(
    "--check",
    "write nothing, and fail if any is not formatted",
  ),
  async (...given) => (await import("./authoring.js")).fmt(...given),
);
perform(
  command(
    "import <file>",
    "print a chart, made from an XState machine, an .scxml file or a classic source",
  )
    .option("--machine <name>", "which of the file's machines")
    .addOption(new Option("--xstate <version>", "the version that it is for").choices(["4", "5"]))
    .option("--dir <folder>", "write the chart there, with one for each machine that it invokes")
    .option("--strict", "fail if anything is left to do"),
  async (...given) => (await import("./authoring.js")).importChart(...given),
);
perform(
  command("lsp", "run the language server, for an editor")
    .option("--stdio", "talk over stdin and stdout, as it always does")
    .addOption(new Option("--clientProcessId <id>").hideHelp()),
  async (...given) => (await import("./authoring.js")).lsp(...given),
);

run(whip);
