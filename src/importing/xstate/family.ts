// A machine, and those that it invokes, as charts. They are translated over and over, until their types are settled.
import { type Diagnostic, type Span, error } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import { MAX_NESTING, tooDeep } from "../../syntax/limits.js";
import { type Imported, finish } from "../finish.js";
import { Names, camelCased, capitalized } from "../names.js";
import { type Line, Sketch } from "../sketch.js";
import { Annotations } from "./data/annotations.js";
import { FAILURE, TypeNames } from "./data/type-names.js";
import { Learner, typeOfShape } from "./data/types.js";
import { STRING, Writer } from "./data/values.js";
import { type ChildFlow, type Family, Flow } from "./flow.js";
import { type Json, textIn } from "./json.js";
import { sketchMachine } from "./machine.js";
import type { MachineCode } from "./script/code.js";
import type { Constants } from "./script/constants.js";
import { type Version, versionOf } from "./versions.js";

export interface Setting {
  readonly constants: Constants;
  readonly isFromJson: boolean;
  /** Names the chart if the machine has no id and no name. */
  readonly stem: string;
  /** What the user said, and what the app depends on. The machine's own words count between the two. */
  readonly version?: Version;
  readonly installedVersion?: Version;
  /** Each invoked machine becomes a chart of its own. */
  readonly hasChildren: boolean;
  /** Of the files. It grows as they are read. */
  readonly warnings: readonly Diagnostic[];
}

const MOST_TRANSLATIONS = 12;
const MOST_PARTS = 300_000;

/** A constant that is used twice at each of many levels is small to write, and huge to walk. */
function requireModestSize(top: Json): void {
  const waiting: (readonly [Json, number])[] = [[top, 0]];
  for (let parts = 0, next; (next = waiting.pop()); parts++) {
    const [{ fields, items, code, span }, depth] = next;
    if (depth > 2 * MAX_NESTING) throw new Failure([tooDeep(span)]);
    if (parts > MOST_PARTS)
      throw new Failure([
        error("too-large", top.span, `This machine has over ${MOST_PARTS} parts.`, "Split it."),
      ]);
    const inside =
      code?.kind === "machine"
        ? [code.config, ...code.options]
        : code?.kind === "builtIn"
          ? code.args
          : (items ?? fields?.values() ?? []);
    for (const each of inside) waiting.push([each, depth + 1]);
  }
}

/** The names that methods keep if they can. */
function textsIn({ value, items, fields }: Json): string[] {
  return typeof value === "string"
    ? [value]
    : (items ?? [...(fields?.values() ?? [])]).flatMap(textsIn);
}

/** Those that the other lines name, at any remove. A piece of code that turned out not to be translated may have declared more. */
function typesInUse(types: readonly Line[], others: readonly Line[]): Line[] {
  const words = new Set(others.flatMap(({ text }) => text.match(/\w+/g) ?? []));
  const used = types.toReversed().filter(({ text }) => {
    const [, name = "", ...rest] = text.match(/\w+/g) ?? [];
    if (words.has(name)) for (const word of rest) words.add(word);
    return words.has(name);
  });
  return used.reverse();
}

class Translation implements Family {
  readonly flows = new Map<string, ChildFlow | undefined>();
  readonly names: Names;
  readonly writer: Writer;
  readonly constants: Constants;
  readonly isFromJson: boolean;
  private readonly chartNames = new Names([]);
  private topVersion: Version | undefined;

  constructor(
    private readonly setting: Setting,
    learner: Learner,
    readonly annotations: Annotations,
    readonly failure: Family["failure"],
    top: MachineCode,
  ) {
    [this.constants, this.isFromJson, this.names] = [
      setting.constants,
      setting.isFromJson,
      new Names(textsIn(top.config)),
    ];
    this.writer = new Writer(
      learner,
      new TypeNames(this.names, setting.isFromJson, top.config.span),
    );
  }

  childOf(json: Json, givenKeys: readonly string[]): ChildFlow | undefined {
    return this.setting.hasChildren && json.code?.kind === "machine"
      ? this.translate(json.code, json.name, givenKeys)
      : undefined;
  }

  /** Undefined for one that invokes itself. */
  translate(
    machine: MachineCode,
    name: string | undefined,
    givenKeys: readonly string[] = [],
  ): ChildFlow | undefined {
    const [{ setting, flows }, { config }] = [this, machine];
    const key = `${config.span.source.path} ${config.span.start}`;
    if (flows.has(key)) return flows.get(key);
    flows.set(key, undefined);
    const known =
      setting.version ?? versionOf(machine) ?? this.topVersion ?? setting.installedVersion;
    this.topVersion ??= known;
    const written =
      textIn(config, "id") ??
      (name?.replace(/^create(?=[A-Z])|[Mm]achine$/g, "") ||
        setting.stem.replace(/(?<=.)[.-]?[Mm]achine$/, (end) => (setting.isFromJson ? end : "")));
    const span: Span = { ...config.span, end: config.span.start + 1 };
    const sketch = new Sketch(
      this.chartNames.fresh(
        setting.isFromJson ? written : capitalized(camelCased(written)),
        "Chart",
      ),
      span,
    );
    this.names.reserve(sketch.root.name);
    const flow = new Flow(this, machine, known ?? 5, sketch, key);
    flow.isVersionGuessed = known === undefined;
    flows.set(key, sketchMachine(flow, givenKeys));
    return flows.get(key);
  }
}

export function importMachine(
  json: Json & { readonly code: MachineCode },
  setting: Setting,
): Promise<Imported> {
  requireModestSize(json);
  const learner = new Learner();
  const failure = typeOfShape(
    { kind: "record", name: FAILURE, fields: new Map([["message", STRING]]), isOpen: true },
    false,
  );
  const annotations = new Annotations(setting.constants, failure);
  const translate = (): Translation => {
    const translation = new Translation(setting, learner, annotations, failure, json.code);
    translation.translate(json.code, json.name);
    return translation;
  };
  let last = translate();
  for (let count = 1; !learner.isFrozen && learner.hasLearnt(); count++) {
    learner.isFrozen = count === MOST_TRANSLATIONS;
    last = translate();
  }

  const [top, ...children] = [...last.flows.values()].flatMap(
    (each) => each?.flow.sketch ?? [],
  ) as [Sketch, ...Sketch[]];
  const { lines, doubts } = last.writer.types;
  const types = typesInUse(
    lines,
    [top, ...children].flatMap((sketch) => sketch.lines()),
  );
  for (const [name, { span, message }] of doubts)
    if (types.some(({ text }) => text.split(" ")[1] === name)) top.leave(span, message);
  top.diagnostics.push(...setting.warnings);
  if (children.length === 0 || types.length === 0) {
    top.sections.types.push(...types);
    return finish(top, children);
  }
  const shared = new Sketch(`${top.root.name}Types`, top.root.span, "%types");
  shared.sections.types.push(...types);
  for (const sketch of [top, ...children]) sketch.use(shared.root.name, sketch.root.span);
  return finish(top, [...children, shared]);
}
