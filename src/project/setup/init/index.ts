import { join } from "node:path";
import { type Diagnostic, asWarning } from "../../../diagnostics/diagnostic.js";
import { Failure, failure } from "../../../diagnostics/failure.js";
import { kindOf, namesIn } from "../../../support/file-system.js";
import { CONFIG_NAME } from "../../config/config-file.js";
import { writeAll } from "../../files/atomic.js";
import { configText } from "./config-text.js";
import { type App, type Ask, type Wishes, findApps, homeIn } from "./homes.js";
import firstMachine from "./login.sm.txt";
import { notesOn } from "./notes.js";
import { type NewFile, obstaclesTo } from "./rehearsal.js";

const EXAMPLE_NAMESPACE = "com.example";

export interface Initialized {
  readonly written: readonly string[];
  readonly notes: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

interface Proposal {
  readonly files: readonly NewFile[];
  readonly notes: readonly string[];
  readonly obstacles: readonly Diagnostic[];
}

/** `leaf` names the folder for Swift, and ends the Kotlin package. */
async function propose(
  root: string,
  apps: readonly App[],
  hasSources: boolean,
  leaf: string,
): Promise<Proposal> {
  const homes = apps.map((app) => homeIn(app, leaf));
  const [namespace] = apps.flatMap(({ chosen }) => chosen?.namespace ?? []);
  const kotlinPackage = `${namespace ?? EXAMPLE_NAMESPACE}.${leaf.toLowerCase()}`;
  const machine = firstMachine.replace(`${EXAMPLE_NAMESPACE}.flows`, kotlinPackage);
  const configPath = join(root, CONFIG_NAME);
  const files = [
    { file: configPath, content: await configText(root, homes) },
    ...(hasSources ? [] : [{ file: join(root, "machines", "login.sm"), content: machine }]),
  ];
  const packageNote = hasSources
    ? `Give each source a package, such as \`%package ${kotlinPackage}\`.`
    : `The package is ${kotlinPackage}${namespace === undefined ? ", which you may want to change in machines/login.sm" : ""}.`;
  return {
    files,
    notes: homes.flatMap((home) => notesOn(home, packageNote)),
    obstacles: await obstaclesTo(configPath, files),
  };
}

/** Writes `whip.yml`, and a first machine unless there is one. Without `ask`, it takes the likeliest of several targets. */
export async function initProject(root: string, wishes: Wishes, ask?: Ask): Promise<Initialized> {
  if (kindOf(join(root, CONFIG_NAME)))
    throw failure(
      "already-initialized",
      `There is a ${CONFIG_NAME} here already.`,
      "Edit it, or run `whip link NAME PATH`.",
    );
  const hasSources = namesIn(join(root, "machines")).some((name) => name.endsWith(".sm"));
  const apps = await findApps(root, wishes, ask);
  let proposal = await propose(root, apps, hasSources, "Flows");
  // The app may have a login of its own in a folder of that name.
  if (proposal.obstacles.length > 0 && !hasSources)
    proposal = await propose(root, apps, hasSources, "WhipFlows");
  const { files, notes, obstacles } = proposal;
  // Beside sources that are there already, such a file is likely an older tool's output, which is to be replaced.
  const refusals = obstacles.filter(({ code }) => !hasSources || code !== "foreign-file");
  if (refusals.length > 0)
    throw new Failure([
      ...refusals,
      ...failure(
        "usage",
        "`whip generate` could not write there, so nothing was written.",
        "Mend that, or choose another folder with --ios-dir or --android-dir.",
      ).diagnostics,
    ]);
  writeAll(files);
  return { written: files.map(({ file }) => file), notes, diagnostics: obstacles.map(asWarning) };
}
