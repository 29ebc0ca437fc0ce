// What `whip init` says of each app: what it chose and why, what else there is, and what is left to do.
import { join } from "node:path";
import { count } from "../../../diagnostics/wording.js";
import { shellPath, shellWord } from "../../../support/shell.js";
import type { Candidate, Platform } from "../apps/candidate.js";
import { CHOOSING_FLAGS, type Home } from "./homes.js";

const WORDS = {
  ios: {
    language: "Swift",
    app: "iOS app",
    buildFiles: "Xcode project, Package.swift, Project.swift or project.yml",
  },
  android: { language: "Kotlin", app: "Android app", buildFiles: "Gradle module" },
};
const MOST_LISTED = 5;

function reasonFor(chosen: Candidate, { platform, others }: Home): string {
  const { role, distinction } = chosen;
  const rivals = others.filter((other) => other.role === role).length + 1;
  const kind = role === "app" ? WORDS[platform].app : role;
  const lack =
    role === "app"
      ? ""
      : `Whip found no ${role === "sample app" ? "other " : ""}${WORDS[platform].app}. `;
  if (rivals === 1) return `${lack}It is the only ${kind}.`;
  return distinction === undefined
    ? `${lack}That is a guess, as the build files do not single out any ${kind} among ${rivals}.`
    : `${lack}It is the likeliest ${kind} among ${rivals}, as ${distinction}.`;
}

function othersIn(platform: Platform, others: readonly Candidate[]): string[] {
  if (others.length === 0) return [];
  const rest = others.length - MOST_LISTED;
  return [
    "Other candidates, for which you would delete whip.yml and start again with a flag:",
    ...others
      .slice(0, MOST_LISTED)
      .map(
        ({ name, role, sources }) =>
          `  ${CHOOSING_FLAGS[platform]} ${shellWord(name)} (${role}, in ${sources})`,
      ),
    ...(rest > 0 ? [`  and ${count(rest, "more candidate")}`] : []),
  ];
}

export function notesOn(home: Home, packageNote: string): string[] {
  const { platform, folder, dir, chosen, givenDir, isUsersChoice, others } = home;
  const { language, buildFiles } = WORDS[platform];
  const place = `${platform}: ${language} goes to ${dir}`;
  const about = platform === "android" ? ` ${packageNote}` : "";
  const mend = "If that is wrong, change `dir` in whip.yml before you generate.";
  if (!chosen)
    return givenDir === undefined
      ? [
          `${place}.${about}`,
          `  That is a guess: Whip found no ${buildFiles} that it can use. ${mend}`,
        ]
      : [`${place}.${about}`, "  Whip found nothing in the build files that compiles that folder."];
  const details = [
    ...(isUsersChoice ? [] : [reasonFor(chosen, home)]),
    ...(chosen.doubt === undefined || givenDir !== undefined
      ? []
      : [`The folder is a guess, as ${chosen.doubt}. ${mend}`]),
    ...(isUsersChoice ? [] : othersIn(platform, others)),
    ...chosen.leftToDo(dir).map((step) => `To do: ${step}`),
    `To check for drift in its build, run \`whip integrate ${chosen.build}\` in ${shellPath(join(folder, chosen.buildFolder))}.`,
  ];
  return [`${place}, for ${chosen.builtBy}.${about}`, ...details.map((line) => `  ${line}`)];
}
