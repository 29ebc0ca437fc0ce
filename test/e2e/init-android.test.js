// `whip init` on Gradle builds as teams lay them out: convention plugins, catalogs and many modules.
import test from "ava";
import { androidModule } from "../support/apps.js";
import { lands } from "../support/init.js";

const COROUTINES = "implementation(libs.coroutines)";

test(
  "a convention plugin that cannot be read, by its name",
  lands,
  "android",
  {
    "settings.gradle.kts": 'include(":cart", ":phone")',
    "cart/build.gradle.kts":
      'plugins { id("shop.android-library") }\nandroid { namespace = "com.cart" }',
    "phone/build.gradle.kts":
      'plugins { id("shop.android-compose-application") }\nandroid { namespace = "com.shop" }',
  },
  "phone/src/main/kotlin/com/shop/flows/Login.kt",
  /coroutines/,
);

test(
  "a convention plugin that is a script, and brings coroutines in a catalog's bundle",
  lands,
  "android",
  {
    "settings.gradle.kts": 'pluginManagement { includeBuild("logic") }\ninclude(":cart", ":phone")',
    "logic/settings.gradle.kts": "",
    "logic/build.gradle.kts": "plugins { `kotlin-dsl` }",
    "logic/src/main/kotlin/shop.main.gradle.kts":
      'plugins { id("com.android.application")\n id("shop.base") }',
    "logic/src/main/kotlin/shop.base.gradle.kts":
      "dependencies { implementation(libs.bundles.basics) }",
    "gradle/libs.versions.toml": `[versions]
compiler = { strictly = "2.1.20" }
[libraries]
async-core = { group = "org.jetbrains.kotlinx", name = "kotlinx-coroutines-android", version = "1.10.2" }
[bundles]
basics = [
  "async-core",
]
[plugins]
language = { id = "org.jetbrains.kotlin.android", version.ref = "compiler" }
`,
    "cart/build.gradle.kts": 'plugins { id("shop.base") }',
    "phone/build.gradle.kts":
      'plugins { id("shop.main") }\nandroid { namespace = Build.NAMESPACE }',
    "phone/src/main/kotlin/org/shop/Main.kt": "// package com.other\npackage org.shop\n",
  },
  "phone/src/main/kotlin/org/shop/flows/Login.kt",
  /from 2\.1\.20/,
);

test(
  "a convention plugin that is a class, named through the catalog",
  lands,
  "android",
  {
    "settings.gradle.kts": 'includeBuild("build-logic")\ninclude(":cart")\ninclude(":phone")',
    "build-logic/convention/build.gradle.kts": `gradlePlugin { plugins { register("main") {
      id = libs.plugins.shop.main.get().pluginId
      implementationClass = "com.shop.MainPlugin"
    } } }`,
    "build-logic/convention/src/main/kotlin/MainPlugin.kt":
      'apply(plugin = "com.android.application")\nadd("implementation", libs.findLibrary("async").get())',
    "gradle/libs.versions.toml":
      '[libraries]\nasync = "org.jetbrains.kotlinx:kotlinx-coroutines-core:1.10.2"\n[plugins]\nshop-main = { id = "shop.main" }',
    "cart/build.gradle.kts": "plugins { alias(libs.plugins.shop.base) }",
    "phone/build.gradle.kts":
      'plugins { alias(libs.plugins.shop.main) }\nandroid { namespace = "com.shop" }',
  },
  "phone/src/main/kotlin/com/shop/flows/Login.kt",
);

test(
  "the phone's app, past one for a watch, a sample, a benchmark and a folder that is no module",
  lands,
  "android",
  {
    "settings.gradle": "include ':a-wrist', ':benchmark', ':catalog', ':store'",
    "a-wrist/build.gradle": androidModule("com.wrist"),
    "a-wrist/src/main/AndroidManifest.xml":
      '<uses-feature android:name="android.hardware.type.watch" />',
    "app/build.gradle": androidModule("com.dropped"),
    "benchmark/build.gradle": "plugins { id 'com.android.test' }",
    "catalog/build.gradle": androidModule("com.catalog"),
    "store/build.gradle": androidModule(
      "com.shop",
      `${COROUTINES}\ntestImplementation(libs.hilt.android.test)`,
    ),
  },
  "store/src/main/kotlin/com/shop/flows/Login.kt",
);

test(
  "Flutter: two folders down, with Kotlin's version in the settings",
  lands,
  "android",
  {
    "mobile/android/settings.gradle.kts": `pluginManagement { includeBuild("$flutterSdkPath/packages/flutter_tools/gradle") }
plugins { id("org.jetbrains.kotlin.android") version "2.2.0" apply false }
include(":app")`,
    "mobile/android/build.gradle.kts": "allprojects { repositories { google() } }",
    "mobile/android/app/build.gradle.kts": androidModule("com.shop", COROUTINES),
  },
  "mobile/android/app/src/main/kotlin/com/shop/flows/Login.kt",
  /from 2\.2\.0 to 2\.2\.10/,
);

test(
  "Kotlin Multiplatform: Android's own sources, and the version in gradle.properties",
  lands,
  "android",
  {
    "settings.gradle.kts": 'include(":shared", ":composeApp")',
    "gradle.properties":
      "# kotlin.version=1.0\nkotlin.code.style=official\nkotlin.version=2.0.21\n",
    "shared/build.gradle.kts": "plugins { alias(libs.plugins.androidLibrary) }",
    "composeApp/build.gradle.kts": `plugins { alias(libs.plugins.androidApplication) }
android { namespace = "com.shop" }
kotlin { sourceSets { commonMain.dependencies { ${COROUTINES} } } }`,
    "composeApp/src/commonMain/kotlin/App.kt": "",
    "composeApp/src/androidMain/kotlin/Main.kt": "",
  },
  "composeApp/src/androidMain/kotlin/com/shop/flows/Login.kt",
  /from 2\.0\.21/,
);

test(
  "an app in Java, whose modules are computed and whose sources are in a folder of its own",
  lands,
  "android",
  {
    "settings.gradle": "rootDir.eachDir { dir -> include dir.name }",
    "build.gradle":
      "buildscript { dependencies { classpath 'com.android.tools.build:gradle:8.7.2' } }",
    "shared.gradle": "apply plugin: 'com.android.application'",
    "phone/phone.gradle":
      "apply from: \"$rootDir/shared.gradle\"\nandroid { namespace 'com.shop'\n sourceSets { main { java.srcDirs = ['code'] } } }",
    "phone/code/com/shop/Main.java": "",
  },
  "phone/code/com/shop/flows/Login.kt",
  /Apply the plugin org\.jetbrains\.kotlin\.android/,
  /coroutines/,
);
