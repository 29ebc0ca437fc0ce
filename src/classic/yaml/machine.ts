import {
  type Diagnostic,
  MAX_DIAGNOSTICS,
  error,
  startOf,
  warning,
} from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import { lineOf } from "../../diagnostics/problem.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import type { Named } from "../../model/names.js";
import { repeats } from "../../support/group.js";
import { CURLY_QUOTE, type Decoded, curlyQuote } from "../../syntax/decode.js";
import {
  type YamlMap,
  type YamlNode,
  isEmpty,
  readYamlTree,
  toData,
} from "../../syntax/yaml/tree.js";
import type { Machine, MachineEvent, Property, State, Transition } from "../model/machine.js";

const IDENTIFIER = /^[\p{L}_][\p{L}\d_]*$/u;

function wrongShape(node: YamlNode, what: string, shape: string): Diagnostic {
  return error("wrong-shape", node.span, `${what} must be ${shape}.`, "Check the indent.");
}

function readName(
  node: YamlNode,
  what: string,
  problems: Diagnostic[],
  name = node.kind === "scalar" ? node.text : "",
): Named {
  if (name === "") problems.push(wrongShape(node, what, "a name"));
  else if (CURLY_QUOTE.test(name)) problems.push(curlyQuote(node.span));
  else if (!IDENTIFIER.test(name)) {
    problems.push(
      error(
        "invalid-name",
        node.span,
        `${name} is no identifier, so it cannot be a name.`,
        "A name takes letters, digits and _, and starts with no digit.",
      ),
    );
  }
  return { name, span: node.span };
}

function entriesOf(
  node: YamlNode | undefined,
  what: string,
  shape: string,
  problems: Diagnostic[],
): { key: YamlNode; value: YamlNode }[] {
  if (node?.kind === "map") return [...node.entries.values()];
  if (node && !isEmpty(node) && !(node.kind === "list" && node.items.length === 0))
    problems.push(wrongShape(node, what, shape));
  return [];
}

function readStates(node: YamlNode | undefined, problems: Diagnostic[]): Named[] {
  if (node?.kind !== "list" || node.items.length === 0) {
    throw new Failure(node ? [wrongShape(node, "states", "a list with at least one name")] : []);
  }
  const states = node.items.map((item) => readName(item, "A state", problems));
  for (const [again, first] of repeats(states, ({ name }) => name)) {
    problems.push(
      error(
        "duplicate-state",
        again.span,
        `${again.name} is already written on line ${lineOf(first.span)}.`,
        "Remove one.",
      ),
    );
  }
  return states;
}

function readTransitions(
  node: YamlNode | undefined,
  states: ReadonlySet<string>,
  problems: Diagnostic[],
): Map<string, Transition[]> {
  const state = (written: YamlNode): string => {
    const before = problems.length;
    const { name, span } = readName(written, "A state", problems);
    if (!states.has(name) && problems.length === before) {
      const near = before < MAX_DIAGNOSTICS ? didYouMean(name, states) : undefined;
      problems.push(
        error("unknown-state", span, `${name} is not in states.`, near ?? "Add it there."),
      );
    }
    return name;
  };
  return new Map(
    entriesOf(node, "transitions", "a map from states to their events", problems).map(
      ({ key, value }) => {
        const from = state(key);
        const transitions = entriesOf(
          value,
          `The transitions of ${from}`,
          "a map from events to states",
          problems,
        ).map((entry): Transition => {
          const { name, span } = readName(entry.key, "An event", problems);
          const to = state(entry.value);
          return {
            event: name,
            span,
            catchesAll: false,
            action: [],
            next: to === from ? { kind: "stay" } : { kind: "go", state: to },
          };
        });
        return [from, transitions];
      },
    ),
  );
}

/** Other keys are for templates, so only a near miss of a key that is absent is reported. */
function misspeltKeys({ entries }: YamlMap): Diagnostic[] {
  const absent = ["type", "default"].filter((key) => !entries.has(key));
  return [...entries.values()].flatMap(({ key }) => {
    const hint = didYouMean(key.text, absent);
    return hint ? [warning("unknown-key", key.span, `A property has no ${key.text}.`, hint)] : [];
  });
}

function readProperty(key: YamlNode, value: YamlNode, problems: Diagnostic[]): Property {
  const named = readName(key, "A property", problems);
  const type = value.kind === "map" ? value.entries.get("type")?.value : value;
  const initial = value.kind === "map" ? value.entries.get("default")?.value : undefined;
  if (type?.kind !== "scalar" || isEmpty(type) || !/^[^\n]+$/.test(type.text.trim())) {
    problems.push(
      wrongShape(
        type ?? value,
        `The property ${named.name}`,
        "a type, or a map with type and default",
      ),
    );
  }
  if (value.kind === "map") problems.push(...misspeltKeys(value));
  if (initial && initial.kind !== "scalar")
    problems.push(wrongShape(initial, "A default", "one value"));
  return {
    ...named,
    type: { name: type?.kind === "scalar" ? type.text.trim() : "", span: (type ?? value).span },
    default: initial?.kind === "scalar" ? (isEmpty(initial) ? null : initial.text) : undefined,
  };
}

function reportMissingKeys(root: YamlMap, problems: Diagnostic[]): void {
  for (const key of ["name", "states", "transitions"].filter((name) => !root.entries.has(name))) {
    const near = [...root.entries.values()].find((entry) => didYouMean(entry.key.text, [key]));
    const [span, hint] = near
      ? [near.key.span, `Did you mean ${key}?`]
      : [startOf(root.span.source), `Add "${key}:".`];
    // A machine may have no transitions, but a near miss is a slip of the hand.
    const report = key === "transitions" && !near ? warning : error;
    problems.push(report("missing-key", span, `This source has no ${key}.`, hint));
  }
}

export function readYaml(source: Decoded, fileName: string, problems: Diagnostic[]): Machine {
  const root = readYamlTree(source, problems);
  if (root.kind !== "map")
    throw new Failure([wrongShape(root, "A source", "a map with name, states and transitions")]);
  reportMissingKeys(root, problems);
  const at = (key: string): YamlNode | undefined => root.entries.get(key)?.value;

  const [nameNode, packageNode] = [at("name"), at("package")];
  const name = nameNode
    ? readName(nameNode, "name", problems)
    : { name: "Machine", span: startOf(source) };
  const packageText = packageNode?.kind === "scalar" ? packageNode.text : "";
  const hasPackage = packageNode !== undefined && !isEmpty(packageNode) && packageText !== ".";
  const names = readStates(at("states"), problems);
  const transitions = readTransitions(
    at("transitions"),
    new Set(names.map((state) => state.name)),
    problems,
  );
  const states = names.map((state, id): State => ({
    ...state,
    key: state.name,
    map: "",
    id,
    entry: [],
    exit: [],
    transitions: transitions.get(state.name) ?? [],
  }));
  const events = new Map<string, MachineEvent>();
  for (const { event, span } of [...transitions.values()].flat()) {
    if (!events.has(event))
      events.set(event, { name: event, span, parameters: [], catchesAll: false });
  }
  return {
    ...name,
    origin: "yaml",
    fileName,
    package: hasPackage
      ? packageText
          .split(".")
          .map((part) => readName(packageNode, "Each part of package", problems, part))
      : [],
    imports: [],
    onMainActor: false,
    initial: states[0]?.key ?? "",
    maps: [{ name: "", states, defaults: [] }],
    states: new Map(states.map((state) => [state.key, state])),
    events,
    enums: [],
    properties: entriesOf(
      at("properties"),
      "properties",
      "a map from names to types",
      problems,
    ).map(({ key, value }) => readProperty(key, value, problems)),
    document: toData(root) as Record<string, unknown>,
    isPartial: false,
  };
}
