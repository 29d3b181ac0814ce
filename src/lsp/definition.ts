import type { Location, Position } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { isWord, type Piece, type Place, placeAt } from "./pieces.ts";
import { rangeOf } from "./ranges.ts";

const BEFORE_A_TEST = ["where", "skip", "when", "and", "or", "not", "(", ",", "="];

/** The name in the `let` that a name stands for: the last one that ended before it. */
export function letOf({ piece, before }: Place): Piece | undefined {
  if (piece.class !== "name") return undefined;
  if (isWord(before.at(-1), "let")) return piece;
  if (!isWord(before.at(-1), ...BEFORE_A_TEST)) return undefined;
  const ended = before.findLastIndex((one) => one.class === "kind" || isWord(one, "let"));
  return before.findLast(
    ({ text }, index) => index < ended && text === piece.text && isWord(before[index - 1], "let"),
  );
}

export const parameterName = ({ text }: Piece): string => text.replace(/\W/g, "");

/** Where the enclosing query declares a parameter. */
function declarationOf({ piece, before }: Place): Piece | undefined {
  const item = before.slice(
    Math.max(
      0,
      before.findLastIndex((one) => isWord(one, "let", "query")),
    ),
  );
  const braces = (text: string): Piece[] =>
    item.filter((one) => one.class === "punctuation" && one.text === text);
  const [opened, closed] = [braces("{"), braces("}")];
  const [body] = opened;
  if (!isWord(item[0], "query")) return undefined;
  if (!body) return piece;
  if (opened.length <= closed.length) return undefined;
  return item.find(
    (one) =>
      one.class === "parameter" &&
      one.end <= body.start &&
      parameterName(one) === parameterName(piece),
  );
}

export function findDefinition(document: TextDocument, position: Position): Location | null {
  const place = placeAt(document.getText(), document.offsetAt(position));
  const found = place && (place.piece.class === "parameter" ? declarationOf(place) : letOf(place));
  return found ? { uri: document.uri, range: rangeOf(document, found) } : null;
}
