// Finds the targets or modules of an app, and puts the likeliest home of its flows first.
import { basename, posix } from "node:path";
import { staysInside } from "../../files/confine.js";
import { gradleCandidates } from "./android/gradle-module.js";
import { AppFiles } from "./build-files.js";
import { type Candidate, type Platform, ROLES } from "./candidate.js";
import { packageCandidates } from "./ios/swift-package.js";
import { tuistCandidates } from "./ios/tuist.js";
import { xcodeCandidates } from "./ios/xcode-project.js";
import { xcodeGenCandidates } from "./ios/xcodegen.js";

/** How many folders down a build file may be. */
const DEPTH = 5;
const SAMPLE =
  /(^|[/:\W_])(examples?|samples?|demos?|catalog|playground|fixtures?|tests?)(app)?($|[/:\W_])/i;

function iosCandidates(app: AppFiles, folders: ReadonlyMap<string, string[]>): Candidate[] {
  return [...folders].flatMap(([folder, names]) => {
    const generated = [
      ...tuistCandidates(app, folder, names),
      ...xcodeGenCandidates(app, folder, names),
    ];
    // A project that a tool generates is no place to add files, but it may say more than Whip can read of the tool's files.
    const targets = generated.length > 0 ? generated : xcodeCandidates(app, folder, names);
    return [...targets, ...packageCandidates(app, folder, names)];
  });
}

/** In whip.yml, braces would be a placeholder. */
function isUsable({ sources }: Candidate): boolean {
  return (sources === "." || staysInside(sources)) && !/[{}]|\p{Cc}/u.test(sources);
}

function withSampleRole(candidate: Candidate): Candidate {
  const { role, name, buildFolder } = candidate;
  const words = `${buildFolder}/${name}`.replace(/(?<=[a-z])(?=[A-Z])/g, "-");
  return role === "app" && SAMPLE.test(words) ? { ...candidate, role: "sample app" } : candidate;
}

/** Where several have one name, the folder of each tells them apart. */
function withOwnNames(candidates: readonly Candidate[]): Candidate[] {
  return candidates.map((candidate) => {
    const { name, buildFolder } = candidate;
    const isShared = candidates.some((other) => other !== candidate && other.name === name);
    return isShared ? { ...candidate, name: posix.join(buildFolder, name) } : candidate;
  });
}

export function findCandidates(platform: Platform, checkout: string): Candidate[] {
  const app = new AppFiles(checkout);
  const read = platform === "ios" ? iosCandidates : gradleCandidates;
  const found = read(app, app.walk(".", DEPTH))
    .map((candidate) => ({ ...candidate, sources: posix.join(candidate.sources, ".") }))
    .filter(isUsable)
    .map(withSampleRole);
  const plain = (name: string): string => name.replace(/\W/g, "").toLowerCase();
  const penalties = ({ role, doubt, distinction, name, buildFolder }: Candidate): number[] => [
    ROLES.indexOf(role),
    Number(doubt !== undefined),
    Number(distinction === undefined),
    Number(!plain(basename(checkout)).startsWith(plain(name))),
    buildFolder === "." ? 0 : buildFolder.split("/").length,
  ];
  const compare = (a: Candidate, b: Candidate): number => {
    const theirs = penalties(b);
    return (
      penalties(a)
        .map((each, index) => each - (theirs[index] ?? 0))
        .find(Boolean) ?? 0
    );
  };
  return withOwnNames(found.sort(compare));
}

/** Of candidates in the order of `findCandidates`, those that have the likeliest role. */
export function rivalsAmong(candidates: readonly Candidate[]): Candidate[] {
  return candidates.filter(({ role }) => role === candidates[0]?.role);
}
