// `whip init` on iOS apps as teams lay them out: several targets, settings in files, and generated projects.
import test from "ava";
import { projectWith, swiftPackage } from "../support/apps.js";
import { COMBINE, lands } from "../support/init.js";

const PROJECT = "Shop.xcodeproj/project.pbxproj";
const TUIST = "import ProjectDescription\n";

test(
  "the iOS app, past a Mac app that is named like the project, a watch app and a widget",
  lands,
  "ios",
  {
    [PROJECT]: projectWith(
      { name: "Shop", settings: "SDKROOT = macosx;", synchronized: ["Desk"] },
      { name: "Watch", xcconfig: "Watch.xcconfig", synchronized: ["Wrist"] },
      { name: "Widget", type: "app-extension", synchronized: ["Widget"] },
      {
        name: "Pocket",
        settings: 'SDKROOT = auto; SUPPORTED_PLATFORMS = "iphoneos macosx";',
        synchronized: ["Phone"],
      },
    ),
    "Watch.xcconfig": "SDKROOT = watchos",
    ...Object.fromEntries(["Desk", "Wrist", "Widget", "Phone"].map((at) => [`${at}/A.swift`, ""])),
  },
  "Phone/Flows/Login.swift",
);

test(
  "of a target's synchronized folders, the one with its code",
  lands,
  "ios",
  {
    [PROJECT]: projectWith({ name: "Shop", synchronized: ["Resources", "Shared", "Code"] }),
    "Resources/Strings.swift": "",
    "Shared/One.swift": "",
    "Code/One.swift": "",
    "Code/Screens/Two.swift": "",
  },
  "Code/Flows/Login.swift",
);

test(
  "where only resources are synchronized, the folder of the files that the target compiles",
  lands,
  "ios",
  {
    [PROJECT]: projectWith({
      name: "Shop",
      synchronized: ["Art"],
      files: ["Extra/Log.swift", "Client/Code/App.swift", "Client/Code/Cart/Cart.swift"],
    }),
    "Art/Icon.png": "",
    "Shop/Info.plist": "",
    "Client/Code/App.swift": "",
  },
  "Client/Code/Flows/Login.swift",
  /drag the folder Flows into the target Shop/,
);

test(
  "a deployment target in an .xcconfig, through an include and a variable",
  lands,
  "ios",
  {
    [PROJECT]: projectWith({
      name: "Shop",
      xcconfig: "Config/Debug.xcconfig",
      synchronized: ["Shop"],
    }),
    "Config/Debug.xcconfig":
      '#include? "Missing.xcconfig"\r\n#include "../Base.xcconfig"\r\n// IPHONEOS_DEPLOYMENT_TARGET = 18\r\nOLDEST = 16.4 // for now\r\n',
    "Base.xcconfig":
      '#include "Config/Debug.xcconfig"\nOLDEST = 18\nIPHONEOS_DEPLOYMENT_TARGET = $(OLDEST)\n',
    "Shop/App.swift": "",
  },
  "Shop/Flows/Login.swift",
  COMBINE,
);

test(
  "an app three folders down, before a package at the top and a sample app",
  lands,
  "ios",
  {
    "Package.swift": swiftPackage('targets: [.target(name: "Shop"), .target(name: "Flows")]'),
    [`Examples/${PROJECT}`]: projectWith({ name: "Shop", synchronized: ["Shop"] }),
    "Examples/Shop/App.swift": "",
    [`clients/apple/phone/${PROJECT}`]: projectWith({ name: "Store", synchronized: ["Store"] }),
    "clients/apple/phone/Store/App.swift": "",
    [`node_modules/kit/${PROJECT}`]: projectWith({ name: "Shop" }),
  },
  "clients/apple/phone/Store/Flows/Login.swift",
);

test(
  "Tuist: the app among its projects, with a name in a constant",
  lands,
  "ios",
  {
    "Workspace.swift": `${TUIST}let workspace = Workspace(name: "Shop", projects: ["Projects/*"])`,
    "Projects/Api/Project.swift": `${TUIST}let project = Project(name: "Api", targets: [.target(name: "Api", destinations: .iOS, product: .staticFramework, sources: "Sources/**")])`,
    "Projects/Api/Sources/Api.swift": "",
    "Projects/Main/Project.swift": `${TUIST}let appName = "Store"
let project = Project(name: appName, targets: [
  .target(name: "Desk", destinations: [.mac], product: .app, sources: ["Desk/**"]),
  .target(name: appName, destinations: [.iPhone, .iPad], product: .app, deploymentTargets: .iOS("16.0"),
    sources: [.glob("\\(appName)/Code/**/*.swift", excluding: ["Old/**"])],
    dependencies: [.package(product: "Kit"), .project(target: "Api", path: "../Api")]),
])`,
    "Projects/Main/Store/Code/App.swift": "",
    "Projects/Main/Old/A.swift": "",
    "Projects/Main/Old/B.swift": "",
  },
  "Projects/Main/Store/Code/Flows/Login.swift",
  /`tuist generate`/,
  COMBINE,
);

for (const [what, argument, path, ...toDo] of [
  ["a buildable folder", 'buildableFolders: ["Resources", "Code"]', "App/Code/Flows/Login.swift"],
  ["a glob of one folder", 'sources: ["Code/*.swift"]', "App/Code/Login.swift", /tuist/],
  ["a path from its root", 'sources: ["//Shared/**"]', "Shared/Flows/Login.swift", /tuist/],
])
  test(
    `Tuist: ${what}`,
    lands,
    "ios",
    {
      "Tuist.swift": "",
      "App/Project.swift": `${TUIST}let project = Project(name: "A", targets: [Target(name: "A", platform: .iOS, product: .app, ${argument})])`,
      "App/Resources/Icon.png": "",
      "App/Code/App.swift": "",
      "Shared/App.swift": "",
    },
    path,
    ...toDo,
  );

test(
  "Tuist: a project that a helper makes, and a model that is only called Project",
  lands,
  "ios",
  {
    "Project.swift": `${TUIST}let project = Project.app(name: "Shop", modules: [.cart])`,
    "Targets/Shop/Sources/Project.swift": "struct Project { let product: Product = .app }",
  },
  "Targets/Shop/Sources/Flows/Login.swift",
  /tuist/,
);

test(
  "XcodeGen: an included target with a template, and not the project that it generated",
  lands,
  "ios",
  {
    "project.yml": `name: Shop
options: { deploymentTarget: { iOS: 16.0, macOS: 14.0 } }
include: [{ path: Shop/Support/target.yml }, project.yml, missing.yml]
targetTemplates:
  Phone: { type: application, supportedDestinations: [iOS] }
targets:
  Desk: { type: application, platform: macOS, sources: Desk }
`,
    "Shop/Support/target.yml":
      "targets:\n  Shop:\n    templates: [Phone]\n    sources:\n      - { path: ../Art, buildPhase: resources }\n      - path: ../Code\n",
    [PROJECT]: projectWith({ name: "Shop" }),
    "Shop/Art/Made.swift": "",
    "Shop/Code/App.swift": "",
    "Desk/App.swift": "",
  },
  "Shop/Code/Flows/Login.swift",
  /`xcodegen`/,
  COMBINE,
);

test(
  "XcodeGen: a synchronized folder named by the target, and a version in an .xcconfig",
  lands,
  "ios",
  {
    "project.yml": `name: Shop
targetTemplates:
  App: { type: application, platform: iOS, sources: [{ path: "Apps/\${target_name}", type: syncedFolder }] }
targets:
  Store: { templates: [App], configFiles: { Debug: Base.xcconfig } }
`,
    "Base.xcconfig": "IPHONEOS_DEPLOYMENT_TARGET = 15.0",
    "Apps/Store/App.swift": "",
  },
  "Apps/Store/Flows/Login.swift",
  COMBINE,
);

test(
  "a file called Flows is left alone",
  lands,
  "ios",
  {
    [PROJECT]: projectWith({ name: "Shop", synchronized: ["Shop"] }),
    "Shop/App.swift": "",
    "Shop/Flows": "a file in the way",
  },
  "Shop/WhipFlows/Login.swift",
);
