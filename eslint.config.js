import js from "@eslint/js";
import globals from "globals";
import ts from "typescript-eslint";

/** The road that data takes. A folder imports only from those before it. */
const layers = [
  "diagnostics",
  "support",
  "installation",
  "model",
  "syntax",
  "emit",
  "chart",
  "classic",
  "proving",
  "fakes",
  "compiler",
  "formatting",
  "importing",
  "git",
  "project",
  "editor",
  "watch",
  "preview",
  "cli",
];
const pure = ["diagnostics", ...layers.slice(layers.indexOf("model"), layers.indexOf("git"))];
/** Node's modules, and the files of `installation/` and `support/` that use them. */
const IMPURE = "^node:|/installation/|/support/(?!(group|memoize)\\.js$)";

/** What a layer may not import, as patterns for an import's path. */
function forbiddenIn(layer, index) {
  const later = layers.slice(index + 1).join("|");
  return [
    { regex: `^(\\.\\./)+(${later})/`, message: "That folder comes later." },
    ...(layer === "classic"
      ? [{ regex: "^(\\.\\./)+chart/", message: "Neither language imports the other." }]
      : []),
    ...(pure.includes(layer) ? [{ regex: IMPURE, message: "This folder is pure." }] : []),
  ];
}

/** ESLint's rule on imports does not see `await import(…)`. A selector's pattern can hold no slash. */
function dynamicImportsOf({ regex, message }) {
  const pattern = regex.replaceAll("/", "\\x2F");
  return { selector: `ImportExpression[source.value=/${pattern}/]`, message };
}

const layering = layers.slice(0, -1).map((layer, index) => ({
  files: [`src/${layer}/**/*.ts`],
  rules: {
    "no-restricted-imports": ["error", { patterns: forbiddenIn(layer, index) }],
    "no-restricted-syntax": [
      "error",
      ...forbiddenIn(layer, index).map(dynamicImportsOf),
      {
        selector: "ImportExpression[source.type!='Literal']",
        message: "Write the path out, so that its layer can be checked.",
      },
    ],
    "no-console": "error",
  },
}));

export default ts.config(
  {
    ignores: [
      "dist",
      "build",
      "release",
      "test/fixtures",
      "test/classic/conformance/drivers",
      "examples",
    ],
  },
  js.configs.recommended,
  { files: ["**/*.{js,cjs}"], languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts", "editors/**/*.ts"],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { allowDefaultCaseForExhaustiveSwitch: false, considerDefaultExhaustiveForUnions: false },
      ],
      // Several modules export these names, and a forgotten import would find JavaScript's own.
      "no-restricted-globals": ["error", "escape", "unescape"],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
    },
  },
  {
    // A chart's binder reports an error and gives undefined in one call, which this rule takes for void.
    files: ["src/chart/**/*.ts"],
    rules: { "@typescript-eslint/no-confusing-void-expression": "off" },
  },
  ...layering,
);
