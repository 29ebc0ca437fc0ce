import { CompletionItemKind as Item, SymbolKind as Outline } from "vscode-languageserver";
import type { Kind } from "../symbols/symbols.js";

/** The icon of each kind of name, in a list of completions and in the outline. */
export const ICONS: Readonly<Record<Kind, readonly [Item, Outline]>> = {
  chart: [Item.Module, Outline.Module],
  child: [Item.Module, Outline.Object],
  state: [Item.Class, Outline.Class],
  map: [Item.Module, Outline.Namespace],
  event: [Item.Event, Outline.Event],
  variable: [Item.Variable, Outline.Variable],
  constant: [Item.Constant, Outline.Constant],
  parameter: [Item.Variable, Outline.Variable],
  local: [Item.Variable, Outline.Variable],
  func: [Item.Function, Outline.Function],
  query: [Item.Function, Outline.Function],
  action: [Item.Method, Outline.Method],
  task: [Item.Method, Outline.Method],
  method: [Item.Method, Outline.Method],
  enum: [Item.Enum, Outline.Enum],
  record: [Item.Struct, Outline.Struct],
  type: [Item.Interface, Outline.Interface],
  value: [Item.EnumMember, Outline.EnumMember],
  field: [Item.Field, Outline.Field],
  test: [Item.Text, Outline.String],
  property: [Item.Property, Outline.Property],
};
