import type { Lines } from "../printing/lines.js";
import { hex4 } from "../printing/literals.js";

/** As text in AsciiDoc: no cell ends, and no macro, attribute or formatting starts. */
export function text(value: string): string {
  return value.replace(
    /[^\p{L}\p{N} _.,()/!=?:"]|:(?=\/)|(?<=\()\(|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|\.(?=\.)|(?<=\()(?=(?:C|R|TM)\))./gu,
    (character) => `&#${String(character.codePointAt(0)).padStart(2, "0")};`,
  );
}

/** As text in PlantUML: no markup, link, include or preprocessor call. */
export function uml(value: string): string {
  return value.replace(
    /[<>%\\~*{}#$&]|(["_/[\]-])(?=\1)/g,
    (character) => `<U+${hex4(character)}>`,
  );
}

export function plantUml(name: string, body: Lines): Lines {
  return [
    `[plantuml, ${name}, svg]`,
    "----",
    "@startuml",
    "hide empty members",
    "hide empty description",
    ...body,
    "@enduml",
    "----",
  ];
}
