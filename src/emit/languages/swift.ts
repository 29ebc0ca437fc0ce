// Swift's keywords, escapes and conventions.
import { camelCase, wordSet, wordsOf } from "../naming/names.js";

export const INDENT = "    ";

const KEYWORDS = wordSet(`
  Any Protocol Self Type as associatedtype await break case catch class continue default defer deinit do else enum
  extension fallthrough false fileprivate for func guard if import in init inout internal is let nil operator
  precedencegroup private protocol public repeat rethrows return self static struct subscript super switch throw throws
  true try typealias var where while`);

/** Words that are names in most places, and something else before an argument or a type. */
export const SOFT_KEYWORDS = wordSet(
  "_const __owned __shared any borrowing consume consuming copy discard each isolated sending some then unsafe yield",
);

export function escape(name: string): string {
  return KEYWORDS.has(name) ? `\`${name}\`` : name;
}

/** A parameter's name inside a method. */
export function local(name: string): string {
  return KEYWORDS.has(name) || SOFT_KEYWORDS.has(name) ? `${name}_` : name;
}

/** Swift warns of backticks around a label that needs none. */
export function label(name: string): string {
  return name === "inout" ? escape(name) : name;
}

export function declaredLabel(name: string): string {
  return name === "let" || name === "var" ? escape(name) : label(name);
}

export function enumCase(name: string): string {
  return escape(camelCase(wordsOf(name)));
}

/** What an app names without a module in front, once it imports Foundation, SwiftUI or Combine. A type of its own would hide it. */
export const COMMON_TYPES = wordSet(`
  Actor Alert Alignment Anchor Angle Animation App Array Axis Binding Bundle Button Calendar Canvas Capsule Character
  Circle Clock Codable Collection Color Commands Data Date Decimal Decoder Dictionary Divider Duration Edge Ellipse Empty
  Encoder Environment Error Fail Font Form Formatter Future Gauge Gesture Gradient Grid Group Image Just Label Layout
  Link List Locale Material Measurement Menu Mirror Namespace Never Notification Operation Optional Path Picker Pipe Port
  Predicate Process Progress Prominence Publisher Range Record Rectangle Regex Result Scanner Scene Scheduler Section
  Sequence Set Settings Shader Shape Slice Slider Spacer Spring State Stepper Stream Subject Subscriber Subscription Tab
  Table Task Text Thread Timer Toggle Transaction Transition URL UUID Unit View Visibility Void Widget Window`);

/** For code whose public declarations may name what these lines import. Under that feature, a plain import is internal. */
export function forPublicUse(imports: readonly string[]): readonly string[] {
  if (imports.length === 0) return [];
  const exported = imports.map((line) => `public ${line}`);
  return ["#if hasFeature(InternalImportsByDefault)", ...exported, "#else", ...imports, "#endif"];
}

/** A formatter that rewrote the file would make it drift. */
export const OPT_OUTS = [
  "// swift-format-ignore-file",
  "// swiftformat:disable all",
  "// swiftlint:disable all",
];
