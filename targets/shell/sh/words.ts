import {
  type Awk,
  type Expansion,
  type Piece,
  piecesOf,
  type Statement,
  type Variable,
  type Word,
} from "./tree.ts";

export {
  type Awk,
  type Expansion,
  type Piece,
  piecesOf,
  type Variable,
  type Word,
} from "./tree.ts";

export const variable = (name: string): Variable => ({ kind: "variable", name });

/** A variable of the command's own shell. */
export const outer = (name: string): Variable => ({ ...variable(name), isOuter: true });

export const bare = (value: Variable): Variable => ({ ...value, isBare: true });

/** The variable with one of the shell's operators, such as `%%.*`. */
export const modified = (value: Variable, operator: string, operand?: Word): Variable => ({
  ...value,
  operator,
  operand,
});

/** In a helper, the word that its caller gives in that place, from 1. */
export const argument = (place: number): Variable => ({
  ...variable(String(place)),
  isArgument: true,
});

export const output = (body: Statement): Expansion => ({ kind: "output", body });

export function arithmetic(texts: TemplateStringsArray, ...values: readonly Word[]): Expansion {
  const terms = texts.flatMap((text, at) => [text, ...piecesOf(values[at] ?? [])]);
  return { kind: "arithmetic", terms };
}

export const syntax = (code: string): Piece => ({ kind: "syntax", code });
export const program = (...parts: readonly Awk[]): Piece => ({ kind: "program", parts });
export const rule = (head: string, ...body: readonly Awk[]): Awk => ({ head, body });

export const ARGUMENTS = variable("@");
export const ARGUMENT_COUNT = bare(variable("#"));
export const STATUS = bare(variable("?"));
export const PROCESS = bare(variable("$"));
export const WILDCARD = syntax("*");
export const GAP: Piece = { kind: "gap" };

/** Where find puts the entry's path. */
export const PLACEHOLDER = syntax("{}");

export const concat = (...words: readonly Word[]): Word => words.flatMap(piecesOf);

const awkText = (parts: readonly Awk[]): string =>
  parts
    .map((part, at) => {
      if (typeof part !== "string") return `${part.head} { ${awkText(part.body)} }`.trimStart();
      return at < parts.length - 1 ? `${part};` : part;
    })
    .join(" ");

/** The word's text, if all of it is known. */
export function textOf(word: Word): string | undefined {
  const texts = piecesOf(word).map((piece) =>
    typeof piece === "string" ? piece : piece.kind === "program" && awkText(piece.parts),
  );
  return texts.includes(false) ? undefined : texts.join("");
}

/** The variable, if the word is that and nothing more. */
export function loneVariable(word: Word): Variable | undefined {
  const [only, ...others] = piecesOf(word).filter((piece) => piece !== "");
  const isVariable = typeof only === "object" && only.kind === "variable";
  return isVariable && others.length === 0 && !only.operator && !only.isLength ? only : undefined;
}

/** The same for two words that are the same. */
export const keyOf = (word: Word): string => textOf(word) ?? JSON.stringify(piecesOf(word));
