import { type Hover, MarkupKind, type Position } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import {
  FIELD_MEANINGS,
  parse,
  printExpression,
  spellingsIn,
  VOCABULARY,
} from "../../grammar/index.ts";
import type { Program } from "../../grammar/ir/index.ts";
import { letOf, parameterName } from "./definition.ts";
import { codeBlock } from "./markdown.ts";
import { isWord, type Piece, type Place, placeAt } from "./pieces.ts";
import { encloses, rangeOf } from "./ranges.ts";
import { describeSpelling } from "./spelling.ts";

/** Some words mean another thing inside a phrase: the `in` of `in parallel` names no start path. */
function leadingWord({ piece, before, next }: Place): Piece | undefined {
  const previous = before.at(-1);
  if (isWord(piece, "in", "from") && next?.class === "modifier") return next;
  if (isWord(previous, "by")) return before.at(-2);
  return isWord(previous, "leads") ? previous : piece;
}

function describeWord(place: Place): string[] {
  const written = leadingWord(place);
  const entry = VOCABULARY.find(({ word }) => isWord(written, word.toLowerCase()));
  if (!entry) return [];
  const { word, category, explanation, example } = entry;
  return [`**${word}** (${category}): ${explanation}`, codeBlock("findc", example)];
}

function describeField({ text }: Piece): string[] {
  const name = /\w+/.exec(text)?.[0].toLowerCase();
  return Object.entries(FIELD_MEANINGS).flatMap(([field, meaning]) =>
    field === name ? `**{${field}}** (field): ${meaning}` : [],
  );
}

function describeParameter(piece: Piece, program: Program | undefined): string[] {
  const name = parameterName(piece);
  const query = program?.queries.find(({ span }) => encloses(span, piece));
  const declared = query?.parameters.find((parameter) => parameter.name === name);
  const title = `\`$${name}\` (parameter)`;
  if (!declared) return [`${title}: A value that is given when the query is compiled or run.`];
  const use = `${title}: Its type is ${declared.type}.`;
  return declared.default === undefined
    ? [`${use} It has no default.`]
    : [`${use} Its default:`, codeBlock("text", declared.default)];
}

function describe(place: Place, source: string, target: string): string[] {
  const { piece } = place;
  const { program } = parse(source);
  if (piece.class === "field") return describeField(piece);
  if (piece.class === "parameter") return describeParameter(piece, program);
  const named = letOf(place);
  if (!named) {
    const other = spellingsIn(source).find(({ span }) => encloses(span, piece))?.standard;
    const isName = piece.class === "path" || isWord(place.before.at(-1), "query");
    const meaning = other
      ? ["Another way to write:", codeBlock("findc", other)]
      : isName
        ? []
        : describeWord(place);
    return [...meaning, ...describeSpelling({ source, program, target }, piece)];
  }
  const definition = program?.definitions.find(({ span }) => span.start === named.start);
  if (!definition) return ["A condition named by `let`."];
  return [
    codeBlock("findc", `let ${definition.name} = ${printExpression(definition.condition)}`),
    ...describeSpelling({ source, program, target }, piece, definition.condition),
  ];
}

export function hover(document: TextDocument, position: Position, target: string): Hover | null {
  const source = document.getText();
  const place = placeAt(source, document.offsetAt(position));
  const paragraphs = place ? describe(place, source, target) : [];
  if (!place || paragraphs.length === 0) return null;
  return {
    contents: { kind: MarkupKind.Markdown, value: paragraphs.join("\n\n") },
    range: rangeOf(document, place.piece),
  };
}
