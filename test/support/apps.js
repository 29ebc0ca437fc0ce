// The build files of apps, as their own tools write them.

export const swiftPackage = (rest) => `// swift-tools-version: 5.9
import PackageDescription

let package = Package(
    name: "Shop",
    ${rest}
)
`;

/** An app's target after one for its tests. `group` and `target` are more keys for each. */
export const xcodeProject = ({ group, target = "", ios = "18.2" }) => `// !$*UTF8*$!
{
	archiveVersion = 1;
	classes = {
	};
	objects = {
/* Begin PBXGroup section */
		A1 = { isa = PBXGroup; children = (A2 /* Code */, A4 /* ShopTests */, ); sourceTree = "<group>"; };
		A2 /* Code */ = { isa = PBXGroup; children = (A3, A1, ); name = Code; sourceTree = "<group>"; };
		A3 /* the app's (own) folder */ = { ${group} sourceTree = "<group>"; };
		A4 = { isa = PBXFileSystemSynchronizedRootGroup; path = ShopTests; sourceTree = "<group>"; };
/* End PBXGroup section */
		B1 /* ShopTests */ = {
			isa = PBXNativeTarget;
			fileSystemSynchronizedGroups = (A4 /* ShopTests */, );
			name = ShopTests;
			productType = "com.apple.product-type.bundle.unit-test";
		};
		B2 /* Shop */ = {
			isa = PBXNativeTarget;
			${target}
			name = Shop;
			productType = "com.apple.product-type.application";
		};
		B3 = { isa = PBXShellScriptBuildPhase; shellScript = "echo \\"{ ( // \\"\\n"; };
		C1 = { isa = XCConfigurationList; buildConfigurations = (C2, ); };
		C2 = { isa = XCBuildConfiguration; buildSettings = { IPHONEOS_DEPLOYMENT_TARGET = ${ios}; }; };
		D1 = { isa = PBXProject; buildConfigurationList = C1; mainGroup = A1; targets = (B1, B2, ); };
	};
	rootObject = D1 /* Project object */;
}
`;

export const androidModule = (namespace, dependency = "") => `plugins {
    alias(libs.plugins.android.application)
}

android {
    // namespace = "com.earlier"
    namespace = "${namespace}"
    defaultConfig { applicationId = "com.example.store" }
}

dependencies {
    testImplementation("org.jetbrains.kotlinx:kotlinx-coroutines-test:1.10.2")
    ${dependency}
}
`;

/**
 * A project file with these targets. Each has a `name`, and may have a `type`, `settings`, an
 * `xcconfig`, `synchronized` folders, and `files` that were added by hand.
 */
export function projectWith(...targets) {
  const objects = [];
  const add = (fields) => `X${objects.push(fields)}`;
  const members = [];
  const member = (isa, path) => {
    members.push(add(`isa = ${isa}; path = "${path}"; sourceTree = "<group>";`));
    return members.at(-1);
  };
  const ids = targets.map(
    ({ name, type = "application", settings = "", xcconfig, synchronized = [], files = [] }) => {
      const base =
        xcconfig && `baseConfigurationReference = ${member("PBXFileReference", xcconfig)};`;
      const configuration = add(`name = Debug; ${base ?? ""} buildSettings = { ${settings} };`);
      const built = files.map((path) => add(`fileRef = ${member("PBXFileReference", path)};`));
      const folders = synchronized.map((path) =>
        member("PBXFileSystemSynchronizedRootGroup", path),
      );
      return add(`isa = PBXNativeTarget; name = "${name}";
        productType = "com.apple.product-type.${type}";
        buildConfigurationList = ${add(`buildConfigurations = (${configuration});`)};
        buildPhases = (${add(`isa = PBXSourcesBuildPhase; files = (${built});`)});
        fileSystemSynchronizedGroups = (${folders});`);
    },
  );
  const root = add(`mainGroup = ${add(`children = (${members});`)}; targets = (${ids});`);
  const listed = objects.map((fields, index) => `X${index + 1} = { ${fields} };`);
  return `{ objects = {\n${listed.join("\n")}\n}; rootObject = ${root}; }\n`;
}
