// The format `kotlin-fakes`.

import { beforeClock, blankText, runsTasks } from "../chart/codegen/api.js";
import { block } from "../chart/codegen/braces.js";
import { hostSignature } from "../chart/codegen/kotlin/api.js";
import { blanksWith, importLines } from "../chart/codegen/kotlin/index.js";
import { declaredParameters, isPublic, kotlinType } from "../chart/codegen/kotlin/names.js";
import type { Chart, HostMember } from "../chart/model/chart.js";
import { hostMembersOf } from "../chart/model/children.js";
import { inputsOf } from "../chart/model/first-values.js";
import type { DataType, Typed } from "../chart/model/types.js";
import { only } from "../chart/program/build.js";
import { INDENT, escape, kotlinString, packageLines } from "../emit/languages/kotlin.js";
import { packageName } from "../emit/naming/names.js";
import { banner } from "../emit/printing/banner.js";
import { fixedCode } from "../emit/printing/fixed-code.js";
import type { Lines } from "../emit/printing/lines.js";
import type { Target } from "../emit/target.js";
import {
  type Maker,
  checkPreviews,
  makersOf,
  membersOfKind,
  situationOf,
  wordsForFakes,
} from "./previews.js";
import fakesCode from "./Fakes.kt";

const FAKES_CODE = fixedCode(fakesCode, INDENT);

class KotlinFakes {
  private readonly words: Record<string, string>;
  private readonly own = (name: string): string => `${escape(this.chart.name)}.${escape(name)}`;

  constructor(private readonly chart: Chart) {
    this.words = wordsForFakes(chart, "kotlin");
  }

  print(): string {
    const { chart, own, words } = this;
    const [makers, tasks] = [makersOf(chart), membersOfKind(chart, "task")];
    return FAKES_CODE.fill({
      words: {
        ACCESS: isPublic(chart) ? "public" : "internal",
        HOST_INTERFACES: ["Host", ...only(runsTasks(chart), words.FAKE_TYPE ?? "")]
          .map(own)
          .join(", "),
        ...words,
        XyzFakes: `${chart.name}Fakes`,
        Xyz: escape(chart.name),
      },
      flags: { runsTasks: runsTasks(chart) },
      slots: {
        banner: [`// ${banner(chart)}`],
        package: packageLines(chart),
        imports: importLines(chart),
        makers: makers.flatMap((maker) => [...this.maker(maker), ""]),
        previews: (this.openInputs().length > 0 ? [] : makers).map(
          ({ title, name }) => `${kotlinString(title)} to { this.${escape(name)}(it) },`,
        ),
        calls: membersOfKind(chart, "action", "task").map(
          (member) =>
            `public fun ${escape(member.name)}(${declaredParameters(member.parameters, { own }).join(", ")}): ${words.CALL_TYPE ?? ""} = ${this.callOf(member)}`,
        ),
        answers: membersOfKind(chart, "query").map((query) => this.answer(query)),
        tasks: tasks.map(({ name, result, item }) => {
          const type = item
            ? `WhipStream<${this.typeOf(item)}>`
            : result
              ? `WhipTask<${this.typeOf(result)}>`
              : "WhipPlainTask";
          return `public val ${escape(name)}: ${type} = ${type}("${name}")`;
        }),
        methods: hostMembersOf(chart).map(
          (member) => `override ${hostSignature(member, { own })} ${this.bodyOf(member)}`,
        ),
        launches: tasks.map(
          ({ name }) => `"${name}" -> this.${words.TASKS ?? ""}.${escape(name)}.begin(report)`,
        ),
      },
    });
  }

  private typeOf(type: DataType | undefined): string {
    return type ? kotlinType(type, { own: this.own }) : "Unit";
  }

  private blankOf(type: DataType): string | undefined {
    return blankText(type, blanksWith(this.own));
  }

  /** The inputs that only the app can make a value for. A maker takes them. */
  private openInputs(): Typed[] {
    return inputsOf(this.chart).filter(({ type }) => this.blankOf(type) === undefined);
  }

  private maker(maker: Maker): Lines {
    const { chart, own } = this;
    const open = declaredParameters(this.openInputs(), { own });
    const values = inputsOf(chart).map(({ name, type }) => this.blankOf(type) ?? escape(name));
    const head = `public fun ${escape(maker.name)}(scope: kotlinx.coroutines.CoroutineScope, ${beforeClock(open)}host: Host = Host(), clock: Clock = Clock()): ${escape(chart.name)}`;
    return block(head, [
      `val whipChart = ${escape(chart.name)}(host, scope, ${beforeClock(values)}clock)`,
      `whipChart.restore(listOf(${situationOf(maker)}).joinToString(""))`,
      "return whipChart",
    ]);
  }

  private answer({ name, parameters, result }: HostMember): string {
    const types = parameters.map(({ type }) => this.typeOf(type));
    const value = (result && this.blankOf(result)) ?? `kotlin.error("${name} has no answer.")`;
    const head = parameters.length > 0 ? `${parameters.map(() => "_").join(", ")} -> ` : "";
    return `public var ${escape(name)}: (${types.join(", ")}) -> ${this.typeOf(result)} = { ${head}${value} }`;
  }

  private callOf({ name, parameters }: HostMember): string {
    return `${this.words.CALL_TYPE ?? ""}("${name}", kotlin.collections.listOf(${parameters.map((each) => escape(each.name)).join(", ")}))`;
  }

  private bodyOf(member: HostMember): string {
    const args = member.parameters.map(({ name }) => escape(name));
    switch (member.kind) {
      case "query":
        return `= this.${this.words.ANSWERS ?? ""}.${escape(member.name)}.invoke(${args.join(", ")})`;
      case "action":
        return `{ this.${this.words.CALLS ?? ""}.add(${this.callOf(member)}) }`;
      case "task":
        return '{ kotlin.error("A chart hands its tasks to whipLaunch.") }';
    }
  }
}

export const kotlinFakes: Target<Chart> = {
  check: (chart) => checkPreviews(chart, "Kotlin"),
  render: (chart) => [
    {
      path: `${chart.name}Fakes.kt`,
      content: new KotlinFakes(chart).print(),
      declares: {
        scope: `kotlin ${packageName(chart)}`,
        types: [{ name: `${chart.name}Fakes`, span: chart.span }],
      },
    },
  ],
};
