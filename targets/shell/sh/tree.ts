// POSIX sh as data. Nothing here knows of searches, and only print.ts makes text of it.

interface Scoped {
  /** It belongs to the command's own shell, so a script under `sh -c` has to be handed it. */
  readonly isOuter?: boolean;
}

/** `$name`, or `${name#pattern}` and its like. */
export interface Variable extends Scoped {
  readonly kind: "variable";
  readonly name: string;
  /** What follows the name, such as `%%.*`. */
  readonly operator?: string;
  readonly operand?: Word;
  readonly isLength?: boolean;
  /** Written without quotes: it is a number, or is meant to be split or to match. */
  readonly isBare?: boolean;
  /** It stands in a helper for one of the words that the helper is called with. */
  readonly isArgument?: boolean;
}

export type Expansion =
  | Variable
  | ({ readonly kind: "output"; readonly body: Statement } & Scoped)
  /** Its strings are operators and numbers. */
  | ({ readonly kind: "arithmetic"; readonly terms: readonly Piece[] } & Scoped);

/** A statement of awk, or a block and what stands before its brace. */
export type Awk = string | { readonly head: string; readonly body: readonly Awk[] };

export type Piece =
  | string
  | Expansion
  /** Shell text from an existing command, with its own quotes. */
  | { readonly kind: "foreign"; readonly code: string }
  /** Written as it stands, such as `\(` or a wildcard. */
  | { readonly kind: "syntax"; readonly code: string }
  /** The argument of `sh -c`. Under `-exec`, find would fill in any `{}` in it. */
  | {
      readonly kind: "script";
      readonly body: Statement;
      readonly underExec: boolean;
      readonly isTall?: boolean;
    }
  /** The argument of `trap`, which the same shell runs later. */
  | { readonly kind: "handler"; readonly body: Statement }
  | { readonly kind: "program"; readonly parts: readonly Awk[] }
  /** No word, but a good place to break a long command. */
  | { readonly kind: "gap" };

/** One shell word. A string is always text, never syntax. */
export type Word = Piece | readonly Piece[];

export interface Assignment {
  readonly kind: "assign";
  readonly name: string;
  readonly value: Word;
}

export interface Command {
  readonly kind: "command";
  readonly words: readonly Word[];
  readonly environment?: readonly Assignment[];
  /** It has to run in the user's own locale. */
  readonly keepsLocale?: boolean;
}

/** A use of shared code. A pass writes the body in its place, or defines it once as a function. */
export interface Call {
  readonly kind: "call";
  readonly name: string;
  readonly body: Statement;
  readonly words: readonly Word[];
}

export interface Arm {
  readonly patterns: readonly Word[];
  readonly body: Statement;
}

export type Statement =
  | Command
  | Assignment
  | Call
  | { readonly kind: "pipe" | "and" | "or" | "list"; readonly parts: readonly Statement[] }
  | { readonly kind: "not"; readonly body: Statement }
  /** A tall one has a line for each statement, even if all would fit on one. */
  | { readonly kind: "subshell"; readonly body: Statement; readonly isTall?: boolean }
  | { readonly kind: "export"; readonly names: readonly string[] }
  | {
      readonly kind: "redirect";
      readonly body: Statement;
      readonly operator: string;
      readonly target: Word;
    }
  | {
      readonly kind: "if";
      readonly test: Statement;
      readonly body: Statement;
      readonly otherwise?: Statement;
    }
  /** Without `words`, it goes through the script's arguments. */
  | {
      readonly kind: "for";
      readonly name: string;
      readonly words?: readonly Word[];
      readonly body: Statement;
    }
  | { readonly kind: "while"; readonly test: Statement; readonly body: Statement }
  | { readonly kind: "case"; readonly value: Word; readonly arms: readonly Arm[] }
  | { readonly kind: "function"; readonly name: string; readonly body: Statement };

export type Node = Statement | Exclude<Piece, string>;

const isList = (word: Word): word is readonly Piece[] => Array.isArray(word);

export const piecesOf = (word: Word): readonly Piece[] => (isList(word) ? word : [word]);

/** What to put in a node's place. Undefined keeps the node, and goes on inside it. */
export interface Rewrite {
  readonly statement?: (statement: Statement) => Statement | undefined;
  readonly piece?: (piece: Exclude<Piece, string>) => Word | undefined;
}

export function rewriteWord(word: Word, change: Rewrite): Word {
  return piecesOf(word).flatMap((piece): readonly Piece[] => {
    if (typeof piece === "string") return [piece];
    const own = change.piece?.(piece);
    if (own !== undefined) return piecesOf(own);
    if ("body" in piece) return [{ ...piece, body: rewrite(piece.body, change) }];
    if (piece.kind === "arithmetic")
      return [{ ...piece, terms: piecesOf(rewriteWord(piece.terms, change)) }];
    return piece.kind === "variable" && piece.operand !== undefined
      ? [{ ...piece, operand: rewriteWord(piece.operand, change) }]
      : [piece];
  });
}

export function rewrite(node: Statement, change: Rewrite): Statement {
  const own = change.statement?.(node);
  if (own) return own;
  const inside = (child: Statement): Statement => rewrite(child, change);
  const word = (child: Word): Word => rewriteWord(child, change);
  switch (node.kind) {
    case "command": {
      const environment = node.environment?.map((one) => ({ ...one, value: word(one.value) }));
      return { ...node, environment, words: node.words.map(word) };
    }
    case "assign":
      return { ...node, value: word(node.value) };
    case "call":
      return { ...node, words: node.words.map(word), body: inside(node.body) };
    case "pipe":
    case "and":
    case "or":
    case "list":
      return { ...node, parts: node.parts.map(inside) };
    case "not":
    case "subshell":
    case "function":
      return { ...node, body: inside(node.body) };
    case "export":
      return node;
    case "redirect":
      return { ...node, body: inside(node.body), target: word(node.target) };
    case "if": {
      const [test, body] = [inside(node.test), inside(node.body)];
      return { ...node, test, body, otherwise: node.otherwise && inside(node.otherwise) };
    }
    case "for":
      return { ...node, words: node.words?.map(word), body: inside(node.body) };
    case "while":
      return { ...node, test: inside(node.test), body: inside(node.body) };
    case "case": {
      const arms = node.arms.map(({ patterns, body }) => ({
        patterns: patterns.map(word),
        body: inside(body),
      }));
      return { ...node, value: word(node.value), arms };
    }
  }
}

/** Every statement and piece. Without `entersScripts`, only those that the same shell runs. */
export function nodesOf(statement: Statement, entersScripts = true): Node[] {
  const nodes: Node[] = [];
  rewrite(statement, {
    statement: (node) => void nodes.push(node),
    piece: (node) => {
      nodes.push(node);
      return node.kind === "script" && !entersScripts ? node : undefined;
    },
  });
  return nodes;
}
