import * as v from "valibot";
import { type Diagnostic, type Span, error, sortAndLimit } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { listOf } from "../../diagnostics/wording.js";
import type { Named } from "../../model/names.js";
import { CURLY_QUOTE, curlyQuote, decode } from "../../syntax/decode.js";
import { type YamlNode, isEmpty, readYamlTree } from "../../syntax/yaml/tree.js";
import { CONFIG_VERSION, CheckoutSchema, ConfigSchema, OutputSchema } from "./schema.js";

type KeyPath = readonly (string | number)[];

export interface Config {
  readonly values: v.InferOutput<typeof ConfigSchema>;
  /** Where a value is written, or the nearest thing above it that is. */
  readonly spanOf: (...path: KeyPath) => Span;
}

/** A name or a path is text, whatever it looks like. A key without a value is as if left out. */
function toValues(node: YamlNode, problems: Diagnostic[]): unknown {
  if (node.kind === "list") return node.items.map((item) => toValues(item, problems));
  if (node.kind === "map") {
    const given = [...node.entries].filter(([, { value }]) => !isEmpty(value));
    return Object.fromEntries(
      given.map(([key, { value }]) => [
        key,
        key === "version" && value.kind === "scalar" ? value.value : toValues(value, problems),
      ]),
    );
  }
  if (CURLY_QUOTE.test(node.text.charAt(0))) problems.push(curlyQuote(node.span));
  return node.text;
}

function locate(root: YamlNode, path: KeyPath, wantsKey = false): Span {
  let [node, span] = [root, root.span];
  for (const step of path) {
    const entry = node.kind === "map" ? node.entries.get(String(step)) : undefined;
    const next = node.kind === "list" ? node.items[Number(step)] : entry?.value;
    if (!next) break;
    [node, span] = [next, (wantsKey || isEmpty(next)) && entry ? entry.key.span : next.span];
  }
  return span;
}

function describeIssue(
  root: YamlNode,
  issue: v.BaseIssue<unknown>,
  above: KeyPath = [],
): Diagnostic[] {
  const path = [...above, ...(issue.path ?? []).map(({ key }) => key as string | number)];
  // Of a union's branches, the one that got inside the value knows best.
  const deeper = issue.issues?.filter((inner) => inner.path) ?? [];
  if (deeper.length > 0) return deeper.flatMap((inner) => describeIssue(root, inner, path));
  const key = path.findLast((step) => typeof step === "string") ?? "This file";
  const aboutKey = issue.path?.at(-1)?.origin === "key";
  if (issue.type !== "strict_object" || !aboutKey) {
    return [
      error(
        "invalid-config",
        locate(root, path, aboutKey),
        `${typeof path.at(-1) === "number" ? `Each of ${key}` : key} ${issue.message}.`,
        "Change it.",
      ),
    ];
  }
  if (issue.expected !== "never")
    return [
      error("missing-key", locate(root, path), `${key} is missing.`, `Add "${key}:" with a value.`),
    ];
  const known = Object.keys(
    (path.length === 1 ? ConfigSchema : path[0] === "outputs" ? OutputSchema : CheckoutSchema)
      .entries,
  );
  return [
    error(
      "unknown-key",
      locate(root, path, true),
      `${key} is not a key here.`,
      didYouMean(key, known) ?? `The keys are ${listOf(known, "and")}.`,
    ),
  ];
}

/** Throws a `Failure` with everything that is wrong. */
export function readConfig(path: string, content: Uint8Array): Config {
  const problems: Diagnostic[] = [];
  const root = readYamlTree(decode(path, content), problems);
  const version = root.kind === "map" ? root.entries.get("version")?.value : undefined;
  if (version?.kind === "scalar" && Number(version.text) > CONFIG_VERSION) {
    throw new Failure([
      error("upgrade", version.span, "This file is for a later Whip.", "Upgrade Whip."),
    ]);
  }
  const result = v.safeParse(ConfigSchema, toValues(root, problems));
  if (result.success && problems.length === 0)
    return { values: result.output, spanOf: (...keys) => locate(root, keys) };
  throw new Failure(
    sortAndLimit([
      ...problems,
      ...(result.issues ?? []).flatMap((issue) => describeIssue(root, issue)),
    ]),
  );
}

/** What can be told of a `whip.yml` that may have errors. */
export interface ConfigOutline {
  readonly name?: string;
  readonly sources: readonly Named[];
}

/** Undefined for a file that is evidently something else, such as a pipeline of the same name. */
export function outlineOf(content: Buffer): ConfigOutline | undefined {
  try {
    const root = readYamlTree(decode("", content), []);
    const valueOf = (key: string): YamlNode | undefined =>
      root.kind === "map" ? root.entries.get(key)?.value : undefined;
    const [name, sources] = [valueOf("name"), valueOf("sources")];
    if (!sources && !valueOf("outputs")) return undefined;
    return {
      name: name?.kind === "scalar" ? name.text : undefined,
      sources: (sources?.kind === "list" ? sources.items : [sources]).flatMap((node) =>
        node?.kind === "scalar" && node.text !== "" ? { name: node.text, span: node.span } : [],
      ),
    };
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    return /^(sources|outputs):/m.test(content.toString()) ? { sources: [] } : undefined;
  }
}
