import { join, posix } from "node:path";
import { kindOf, namesIn } from "../../../support/file-system.js";
import { LEAST_IOS, type Layout, buildFile } from "./layout.js";
import { type Value, fieldOf, parsePropertyList, textOf, textsOf } from "./property-list.js";

const APP = "com.apple.product-type.application";
const PROJECT = ".xcodeproj";

/** The objects of a project file, which refer to each other by id. */
class ProjectFile {
  readonly root: Value | undefined;

  constructor(private readonly top: Value | undefined) {
    this.root = this.object(textOf(top, "rootObject"));
  }

  object(id = ""): Value | undefined {
    return fieldOf(fieldOf(this.top, "objects"), id);
  }

  listed(owner: Value | undefined, key: string): Value[] {
    return textsOf(owner, key).map((id) => this.object(id) ?? "");
  }

  /** The folder of each group, by its id. A group's path continues that of the group it is in. */
  groupFolders(): Map<string, string> {
    const folders = new Map([[textOf(this.root, "mainGroup") ?? "", "."]]);
    for (const [id, folder] of folders) {
      for (const child of textsOf(this.object(id), "children").filter(
        (each) => !folders.has(each),
      )) {
        const group = this.object(child);
        const from = textOf(group, "sourceTree") === "SOURCE_ROOT" ? "." : folder;
        folders.set(child, posix.join(from, textOf(group, "path") ?? ""));
      }
    }
    return folders;
  }

  /** The oldest iOS that a target, or the project, says it runs on. */
  oldestIos(owner: Value | undefined): number | undefined {
    const list = this.object(textOf(owner, "buildConfigurationList"));
    const versions = this.listed(list, "buildConfigurations")
      .map((each) => textOf(fieldOf(each, "buildSettings"), "IPHONEOS_DEPLOYMENT_TARGET"))
      .map((version) => parseInt(version ?? ""))
      .filter(Number.isFinite);
    return versions.sort((a, b) => a - b)[0];
  }
}

function layoutOf(folder: string, project: string): Layout | undefined {
  const file = new ProjectFile(
    parsePropertyList(buildFile(folder, join(project, "project.pbxproj")) ?? ""),
  );
  const apps = file
    .listed(file.root, "targets")
    .filter((each) => textOf(each, "productType") === APP);
  const namesake = project.slice(0, -PROJECT.length);
  const target = apps.find((each) => textOf(each, "name") === namesake) ?? apps[0];
  const name = textOf(target, "name");
  if (name === undefined) return undefined;

  const groups = file.groupFolders();
  const isThere = (path: string): boolean => kindOf(join(folder, path)) === "folder";
  const isNamedAlike = (path: string): boolean => posix.basename(path) === name;
  // Xcode compiles whatever is in a synchronized folder. Another folder's files are added by hand.
  const synchronized = textsOf(target, "fileSystemSynchronizedGroups")
    .flatMap((id) => groups.get(id) ?? [])
    .filter((path) => !path.startsWith("..") && isThere(path));
  const own = synchronized.find(isNamedAlike) ?? synchronized[0];
  const top =
    own ??
    [...groups.values(), name, namesake]
      .filter(isThere)
      .find((path) => isNamedAlike(path) || path === namesake);
  const oldest = file.oldestIos(target) ?? file.oldestIos(file.root) ?? LEAST_IOS;
  return {
    dir: posix.join(top ?? ".", "Flows"),
    builtBy: `the target ${name} of ${project}`,
    build: "xcode",
    leftToDo: [
      ...(own === undefined
        ? [`After \`whip generate\`, drag the folder Flows into the target ${name} in Xcode.`]
        : []),
      ...(oldest < LEAST_IOS
        ? [
            `Raise the deployment target from iOS ${oldest} to ${LEAST_IOS}, as charts use Observation.`,
          ]
        : []),
    ],
  };
}

function projectsIn(folder: string): string[] {
  return namesIn(folder)
    .filter((name) => name.endsWith(PROJECT))
    .sort();
}

export function xcodeLayout(folder: string): Layout | undefined {
  return projectsIn(folder).flatMap((project) => layoutOf(folder, project) ?? [])[0];
}

/** For a project that builds a framework, or that cannot be read: Xcode names its first folder after it. */
export function xcodeNamesakeLayout(folder: string): Layout | undefined {
  const name = projectsIn(folder)
    .map((project) => project.slice(0, -PROJECT.length))
    .find((each) => kindOf(join(folder, each)) === "folder");
  if (name === undefined) return undefined;
  return {
    dir: `${name}/Flows`,
    builtBy: name + PROJECT,
    build: "xcode",
    leftToDo: [
      `After \`whip generate\`, see in Xcode that Flows is in a target for iOS ${LEAST_IOS} or later.`,
    ],
  };
}
