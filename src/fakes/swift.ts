// The format `swift-fakes`.

import { beforeClock, blankText, hostTypesOf, runsTasks } from "../chart/codegen/api.js";
import { block } from "../chart/codegen/braces.js";
import { eventCase, hostSignature } from "../chart/codegen/swift/api.js";
import { blanksWith, importLines } from "../chart/codegen/swift/index.js";
import { declaredParameters, isPublic, labelled, swiftType } from "../chart/codegen/swift/names.js";
import type { Chart, HostMember } from "../chart/model/chart.js";
import { hostMembersOf } from "../chart/model/children.js";
import { inputsOf } from "../chart/model/first-values.js";
import { type DataType, type Typed, containsType } from "../chart/model/types.js";
import { only } from "../chart/program/build.js";
import { INDENT, OPT_OUTS, escape, forPublicUse, local } from "../emit/languages/swift.js";
import { banner } from "../emit/printing/banner.js";
import { fixedCode } from "../emit/printing/fixed-code.js";
import type { Lines } from "../emit/printing/lines.js";
import { quote } from "../emit/printing/literals.js";
import type { CodeOptions, Target } from "../emit/target.js";
import {
  type Maker,
  checkPreviews,
  makersOf,
  membersOfKind,
  situationOf,
  wordsForFakes,
} from "./previews.js";
import fakesCode from "./Fakes.swift";

const FAKES_CODE = fixedCode(fakesCode, INDENT);

class SwiftFakes {
  private readonly prefix: string;
  private readonly access: string;
  private readonly words: Record<string, string>;

  constructor(private readonly chart: Chart) {
    this.prefix = `${escape(chart.name)}.`;
    this.access = isPublic(chart) ? "public " : "";
    this.words = wordsForFakes(chart, "swift");
  }

  print({ module }: CodeOptions): string {
    const { chart, prefix, access, words } = this;
    const [makers, tasks] = [makersOf(chart), membersOfKind(chart, "task")];
    const listed = (this.openInputs().length > 0 ? [] : makers).map(
      ({ title, name }) =>
        `(${quote(title, (hex) => `\\u{${hex}}`)}, { ${chart.name}Fakes.${escape(name)}() }),`,
    );
    const ofHost =
      hostTypesOf(chart).length > 0 ? ["import Foundation", ...importLines(chart)] : [];
    const own =
      module === undefined ? [] : [`${access === "" ? "@testable " : ""}import ${module}`];
    const imports = [...new Set([...ofHost, ...own])];
    return FAKES_CODE.fill({
      words: {
        "public ": access,
        HOST_PROTOCOLS: [
          `${prefix}Host`,
          ...only(runsTasks(chart), prefix + (words.FAKE_TYPE ?? "")),
        ].join(", "),
        ...words,
        XyzFakes: `${chart.name}Fakes`,
        Xyz: escape(chart.name),
      },
      flags: { runsTasks: runsTasks(chart) },
      slots: {
        head: [`// ${banner(chart)}`, ...OPT_OUTS],
        imports:
          imports.length > 0 ? ["", ...(access === "" ? imports : forPublicUse(imports))] : [],
        makers: makers.flatMap((maker) => [...this.maker(maker), ""]),
        previews: listed.length > 0 ? ["[", listed, "]"] : ["[]"],
        callType: this.callType(),
        answers: membersOfKind(chart, "query").map((query) => this.answer(query)),
        tasks: tasks.map(
          ({ name, result, item }) =>
            `${access}let ${escape(name)} = ${item ? "WhipStream" : "WhipTask"}<${this.typeOf(item ?? result)}>("${name}")`,
        ),
        methods: hostMembersOf(chart).map(
          (member) => `${access}${hostSignature(member, prefix)} { ${this.bodyOf(member)} }`,
        ),
        launches: tasks.map((task) => {
          const args = task.parameters.map((_, index) => `argument(${index + 1})`);
          return `case "${task.name}": ${this.recording(task, args)}; return self.${words.TASKS ?? ""}.${escape(task.name)}.begin(report)`;
        }),
      },
    });
  }

  private typeOf(type: DataType | undefined): string {
    return type ? swiftType(type, undefined, this.prefix) : "Void";
  }

  private blankOf(type: DataType): string | undefined {
    return blankText(type, blanksWith(this.prefix));
  }

  /** The inputs that only the app can make a value for. A maker takes them. */
  private openInputs(): Typed[] {
    return inputsOf(this.chart).filter(({ type }) => this.blankOf(type) === undefined);
  }

  private maker(maker: Maker): Lines {
    const { chart, access, prefix } = this;
    const open = this.openInputs().map((input) => declaredParameters([input], prefix));
    const inputs = inputsOf(chart);
    const values = labelled(
      inputs,
      inputs.map(({ name, type }) => this.blankOf(type) ?? local(name)),
    );
    const head = `${access}static func ${escape(maker.name)}(${beforeClock(open)}host: Host? = nil, clock: Clock? = nil) -> ${escape(chart.name)}`;
    return block(head, [
      `let whipChart = ${escape(chart.name)}(host: host ?? Host(), ${beforeClock(values)}clock: clock ?? Clock())`,
      `_ = whipChart.restore([${situationOf(maker)}].joined())`,
      "return whipChart",
    ]);
  }

  private callType(): Lines {
    const members = membersOfKind(this.chart, "action", "task");
    const canCompare = !members.some(({ parameters }) =>
      parameters.some(({ type }) => containsType(type, "host")),
    );
    const head = `${this.words.CALL_TYPE ?? ""}${canCompare ? ": Equatable" : ""}`;
    if (members.length === 0) return [`${this.access}struct ${head} {}`];
    return block(
      `${this.access}enum ${head}`,
      members.map((member) => eventCase({ ...member, isPrivate: false }, this.prefix)),
    );
  }

  private answer({ name, parameters, result }: HostMember): string {
    const types = parameters.map(({ type }) => this.typeOf(type));
    const value = (result && this.blankOf(result)) ?? `Swift.fatalError("${name} has no answer.")`;
    const head = parameters.length > 0 ? `${parameters.map(() => "_").join(", ")} in ` : "";
    return `${this.access}var ${escape(name)}: @MainActor (${types.join(", ")}) -> ${this.typeOf(result)} = { ${head}${value} }`;
  }

  private recording({ name, parameters }: HostMember, args: readonly string[]): string {
    const values = parameters.length > 0 ? `(${labelled(parameters, args).join(", ")})` : "";
    return `self.${this.words.CALLS ?? ""}.append(.${escape(name)}${values})`;
  }

  private bodyOf(member: HostMember): string {
    const args = member.parameters.map(({ name }) => local(name));
    switch (member.kind) {
      case "query":
        return `self.${this.words.ANSWERS ?? ""}.${escape(member.name)}(${args.join(", ")})`;
      case "action":
        return this.recording(member, args);
      case "task":
        return 'Swift.fatalError("A chart hands its tasks to whipLaunch.")';
    }
  }
}

export const swiftFakes: Target<Chart> = {
  check: (chart) => checkPreviews(chart, "Swift"),
  render: (chart, options) => [
    {
      path: `${chart.name}Fakes.swift`,
      content: new SwiftFakes(chart).print(options),
      declares: { scope: "swift", types: [{ name: `${chart.name}Fakes`, span: chart.span }] },
    },
  ],
};
