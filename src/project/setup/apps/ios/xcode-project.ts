import { posix } from "node:path";
import type { AppFiles } from "../build-files.js";
import type { Candidate, Role } from "../candidate.js";
import { type Value, fieldOf, parsePropertyList, textOf, textsOf } from "./property-list.js";
import { LEAST_IOS, MAKE_PUBLIC, lacksObservation, stepsForIos } from "./requirements.js";
import { folderOfMost, mainFolderAmong } from "./source-folders.js";
import { type Settings, layered, readXcconfig, settingOf } from "./xcconfig.js";

const PROJECT = ".xcodeproj";
const APP = "com.apple.product-type.application";
const LIBRARY = /^com\.apple\.product-type\.(framework|library)/;

/** The objects of a project file, which refer to each other by id. */
class ProjectFile {
  readonly root: Value | undefined;
  /** The path of each group and file, by its id. A path continues that of the group it is in. */
  readonly paths = new Map<string, string>();
  private readonly top: Value | undefined;

  constructor(
    private readonly app: AppFiles,
    readonly path: string,
  ) {
    this.top = parsePropertyList(app.text(path, "project.pbxproj") ?? "");
    this.root = this.object(textOf(this.top, "rootObject"));
    const top = posix.dirname(path);
    this.paths.set(textOf(this.root, "mainGroup") ?? "", top);
    for (const [id, folder] of this.paths) {
      for (const child of textsOf(this.object(id), "children")) {
        const member = this.object(child);
        const from = textOf(member, "sourceTree") === "SOURCE_ROOT" ? top : folder;
        if (!this.paths.has(child))
          this.paths.set(child, posix.join(from, textOf(member, "path") ?? ""));
      }
    }
  }

  object(id = ""): Value | undefined {
    return fieldOf(fieldOf(this.top, "objects"), id);
  }

  listed(owner: Value | undefined, key: string): Value[] {
    return textsOf(owner, key).map((id) => this.object(id) ?? "");
  }

  /** The files that were added to a target by hand. */
  compiledFiles(target: Value): string[] {
    return this.listed(target, "buildPhases")
      .filter((phase) => textOf(phase, "isa") === "PBXSourcesBuildPhase")
      .flatMap((phase) => this.listed(phase, "files"))
      .flatMap((file) => this.paths.get(textOf(file, "fileRef") ?? "") ?? []);
  }

  /** A target's settings in each configuration, such as Debug, on top of the project's. */
  settingsOf(target: Value): Settings[] {
    const [shared = [], own = []] = [this.root, target].map((owner) =>
      this.listed(this.object(textOf(owner, "buildConfigurationList")), "buildConfigurations"),
    );
    const names = new Set([...shared, ...own].map((each) => textOf(each, "name")));
    return [...names].map((name) =>
      layered(
        [...shared, ...own]
          .filter((each) => textOf(each, "name") === name)
          .flatMap((each) => this.entriesOf(each)),
      ),
    );
  }

  private entriesOf(configuration: Value): [string, string][] {
    const pathAt = (key: string): string | undefined =>
      this.paths.get(textOf(configuration, key) ?? "none");
    // A file in a synchronized folder has no id, and is named by its path in there.
    const anchor = pathAt("baseConfigurationReferenceAnchor");
    const inside = textOf(configuration, "baseConfigurationReferenceRelativePath") ?? "";
    const file = anchor ? posix.join(anchor, inside) : pathAt("baseConfigurationReference");
    const settings = fieldOf(configuration, "buildSettings");
    const keys =
      settings instanceof Map ? [...(settings as ReadonlyMap<string, Value>).keys()] : [];
    return [
      ...(file === undefined ? [] : readXcconfig(this.app, file)),
      ...keys.map((key): [string, string] => [key, textOf(settings, key) ?? ""]),
    ];
  }
}

function runsOnIos(settings: Settings): boolean {
  const platforms = settingOf(settings, "SUPPORTED_PLATFORMS") ?? settingOf(settings, "SDKROOT");
  return /iphoneos|^auto$/.test(platforms ?? "auto");
}

function roleOf(target: Value, configurations: readonly Settings[]): Role | undefined {
  const type = textOf(target, "productType") ?? "";
  const isForIos = configurations.length === 0 || configurations.some(runsOnIos);
  if (type === APP) return isForIos ? "app" : "app for another device";
  return LIBRARY.test(type) && isForIos ? "library" : undefined;
}

function candidateOf(app: AppFiles, file: ProjectFile, target: Value): Candidate[] {
  const [name, configurations] = [textOf(target, "name"), file.settingsOf(target)];
  const role = roleOf(target, configurations);
  if (name === undefined || role === undefined) return [];
  const [top, namesake] = [posix.dirname(file.path), posix.basename(file.path, PROJECT)];

  // Xcode compiles whatever is in a synchronized folder. Another folder's files are added by hand.
  const synchronized = textsOf(target, "fileSystemSynchronizedGroups").flatMap(
    (id) => file.paths.get(id) ?? [],
  );
  const automatic = mainFolderAmong(app, name, synchronized);
  const byHand = file.compiledFiles(target).filter((path) => !path.startsWith("../"));
  const isAutomatic =
    automatic !== undefined &&
    (byHand.length === 0 || app.filesBelow(automatic, /\.swift$/).length > 0);
  const known = isAutomatic ? automatic : folderOfMost(top, byHand);
  const likely = [...file.paths.values(), posix.join(top, name), posix.join(top, namesake)].find(
    (path) =>
      [name, namesake].includes(posix.basename(path)) && path !== top && app.hasFolder(path),
  );
  const versions = configurations.map((each) => settingOf(each, "IPHONEOS_DEPLOYMENT_TARGET"));
  return [
    {
      name,
      builtBy: `the target ${name} of ${file.path}`,
      role,
      distinction: name === namesake ? "it is named like its project" : undefined,
      sources: known ?? likely ?? top,
      doubt: (known ?? likely) ? undefined : "the target has no sources yet",
      leftToDo: (dir) => [
        ...(isAutomatic && !posix.relative(automatic, dir).startsWith("..")
          ? []
          : [
              `After \`whip generate\`, drag the folder ${posix.basename(dir)} into the target ${name} in Xcode.`,
            ]),
        ...(role === "library" ? [MAKE_PUBLIC] : []),
        ...(role === "app for another device" ? [] : stepsForIos(versions)),
      ],
      needsCombine: role !== "app for another device" && lacksObservation(versions),
      build: "xcode",
      buildFolder: top,
    },
  ];
}

/** For a project that cannot be read: Xcode names its first folder after it. */
function namesakeOf(app: AppFiles, project: string): Candidate[] {
  const sources = project.slice(0, -PROJECT.length);
  if (!app.hasFolder(sources)) return [];
  return [
    {
      name: posix.basename(sources),
      builtBy: project,
      role: "library",
      sources,
      doubt: "Whip found no app or framework in that project",
      leftToDo: (dir) => [
        `After \`whip generate\`, see in Xcode that ${posix.basename(dir)} is in a target for iOS ${LEAST_IOS} or later.`,
      ],
      build: "xcode",
      buildFolder: posix.dirname(project),
    },
  ];
}

export function xcodeCandidates(
  app: AppFiles,
  folder: string,
  names: readonly string[],
): Candidate[] {
  return names
    .filter((name) => name.endsWith(PROJECT))
    .flatMap((name) => {
      const file = new ProjectFile(app, posix.join(folder, name));
      const found = file
        .listed(file.root, "targets")
        .flatMap((each) => candidateOf(app, file, each));
      return found.length > 0 ? found : namesakeOf(app, file.path);
    });
}
