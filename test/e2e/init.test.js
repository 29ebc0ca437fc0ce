// `whip init` beside apps of each common shape.
import { existsSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { androidModule, swiftPackage, xcodeProject } from "../support/apps.js";
import { COMBINE, lands } from "../support/init.js";
import { flow } from "../support/machines.js";
import { must, mustWhip } from "../support/run.js";
import { read, scratch, write } from "../support/scratch.js";

const PLATFORMS = "platforms: [.iOS(.v17)],";
const SYNCHRONIZED = {
  group: 'isa = PBXFileSystemSynchronizedRootGroup; path = "Shop App";',
  target: "fileSystemSynchronizedGroups = (A3, );",
};

test(
  "a package: its product's target, past comments and dependencies",
  lands,
  "ios",
  {
    "Package.swift": swiftPackage(`${PLATFORMS}
    products: [.library(name: "Kit", targets: ["Kit"])],
    dependencies: [.package(url: "https://example.com/a.git", from: "1.0.0")],
    targets: [
        // .target(name: "Flows"),
        .target(name: "Base", dependencies: [.target(name: "Kit")], path: "Base"),
        .target(name: "Kit", dependencies: [.product(name: "A", package: "a")], path: "Code/Kit/"),
        .testTarget(name: "Shop"),
    ]`),
  },
  "Code/Kit/Flows/Login.swift",
  /%access public/,
);

test(
  "a package: a target called Flows",
  lands,
  "ios",
  {
    "Package.swift": swiftPackage(
      'platforms: [.iOS("16.4")], targets: [.executableTarget(name: "Shop"), .target(name: "Flows")]',
    ),
  },
  "Sources/Flows/Login.swift",
  /%access public/,
  COMBINE,
);

test(
  "a package: one target whose files are in Sources itself",
  lands,
  "ios",
  {
    "Package.swift": swiftPackage(`${PLATFORMS} targets: [.executableTarget(name: "Shop")]`),
    "Sources/main.swift": "",
  },
  "Sources/Flows/Login.swift",
);

test(
  "a package: a target that lists its sources",
  lands,
  "ios",
  {
    "Package.swift": swiftPackage(
      `${PLATFORMS} targets: [.target(name: "Shop", sources: ["A.swift"])]`,
    ),
    "src/Shop/A.swift": "",
  },
  "src/Shop/Flows/Login.swift",
  /`sources` of the target Shop/,
);

test(
  "Xcode: the app's synchronized folder, one folder down and beside Pods",
  lands,
  "ios",
  {
    "Pods/Pods.xcodeproj/project.pbxproj": xcodeProject(SYNCHRONIZED),
    "Store/Store.xcodeproj/project.pbxproj": xcodeProject(SYNCHRONIZED),
    "Store/Shop App/App.swift": "",
    "Store/ShopTests/Tests.swift": "",
  },
  "Store/Shop App/Flows/Login.swift",
);

test(
  "Xcode: a group, whose files are added by hand, and an old iOS",
  lands,
  "ios",
  {
    "Shop.xcodeproj/project.pbxproj": xcodeProject({
      group: "isa = PBXGroup; path = Code/Shop;",
      ios: "15.0",
    }),
    "Code/Shop/App.swift": "",
    "Package.swift": swiftPackage('targets: [.target(name: "Tools")]'),
  },
  "Code/Shop/Flows/Login.swift",
  /drag the folder Flows into the target Shop/,
  COMBINE,
);

test(
  "Xcode: a project without an app, and the folder of its name",
  lands,
  "ios",
  { "Kit.xcodeproj/project.pbxproj": "{}", "Kit/Kit.swift": "" },
  "Kit/Flows/Login.swift",
  /see in Xcode/,
);

test(
  "Gradle: the application among the modules, and its folder called java",
  lands,
  "android",
  {
    "settings.gradle.kts": 'include(\n  ":core",\n  ":apps:phone",\n)',
    "build.gradle.kts": "plugins { alias(libs.plugins.android.application) apply false }",
    "gradle/libs.versions.toml": '[versions]\nkotlin = "2.0.21"\n',
    "core/build.gradle.kts":
      'plugins { id("com.android.library") }\nandroid { namespace = "com.core" }',
    "apps/phone/build.gradle.kts": androidModule("com.shop"),
    "apps/phone/src/main/java/com/shop/Main.kt": "",
  },
  "apps/phone/src/main/java/com/shop/flows/Login.kt",
  /coroutines-android.* in apps\/phone\/build\.gradle\.kts/,
  /from 2\.0\.21 to 2\.2\.10/,
);

test(
  "Gradle: Groovy, with the package in the manifest",
  lands,
  "android",
  {
    "settings.gradle": "include ':lib', ':mobile'",
    "build.gradle": "ext.kotlin_version = '2.10.0'",
    "mobile/build.gradle":
      "apply plugin: 'com.android.application'\nimplementation libs.kotlinx.coroutines.android",
    "mobile/src/main/AndroidManifest.xml": '<manifest\n package="org.shop.app" />',
  },
  "mobile/src/main/kotlin/org/shop/app/flows/Login.kt",
);

test(
  "Gradle: a namespace that starts with a keyword",
  lands,
  "android",
  {
    "app/build.gradle.kts": androidModule("in.shop", "implementation(libs.coroutines)"),
  },
  "app/src/main/kotlin/in/shop/flows/Login.kt",
);

test(
  "Gradle: a root project for the JVM",
  lands,
  "android",
  {
    "build.gradle.kts": 'plugins { kotlin("jvm") version "2.2.0" }\ngroup = "com.shop"',
  },
  "src/main/kotlin/com/shop/flows/Login.kt",
  /coroutines-core/,
  /from 2\.2\.0/,
);

for (const [name, files] of Object.entries({
  "no build files": {},
  "files that are cut short": {
    "Package.swift": 'let package = Package(name: "Shop", targets: [.target(name: ',
    "Shop.xcodeproj/project.pbxproj": xcodeProject(SYNCHRONIZED).slice(0, -200),
    "settings.gradle": "include ':",
    "project.yml": "targets: { Shop: [",
  },
  "endless brackets": {
    "Package.swift": "(".repeat(200_000),
    "A.xcodeproj/project.pbxproj": "{".repeat(200_000),
    "project.yml": "[".repeat(200_000),
  },
  "a target outside the checkout": {
    "Package.swift": swiftPackage('targets: [.target(name: "A", path: "../A")]'),
  },
})) {
  test(`with ${name}, it says that it guesses`, async (t) => {
    const top = scratch(t, { "app/.keep": "", "other/.keep": "" });
    await must(top, "mkfifo", ["other/build.gradle"]);
    write(join(top, "app"), files);
    const said = await mustWhip(top, "init", "--ios", "app", "--android", "other");
    t.regex(said, /ios: Swift goes to Sources\/Flows\.\n {2}That is a guess/);
    t.regex(said, /android: Kotlin goes to .*\n {2}That is a guess/);
    t.regex(
      read(top, "whip.yml"),
      /dir: Sources\/Flows \}[^]*dir: "app\/src\/main\/kotlin\/\{package\}"/,
    );
  });
}

test("sources that are there keep their own package", async (t) => {
  const top = scratch(t, {
    "machines/cart.sm": flow("Cart"),
    "android/app/build.gradle.kts": androidModule("com.shop"),
  });
  t.regex(
    await mustWhip(top, "init", "--android", "android"),
    /such as `%package com\.shop\.flows`/,
  );
  t.is(read(top, "machines/cart.sm"), flow("Cart"));
  t.false(existsSync(join(top, "machines/login.sm")));
});
