// The one place where the tree becomes text.
import { builders, printer, utils } from "prettier/doc";
import { insideDoubleQuotes, needsNoQuotes, type Place, quoteText } from "./quoting.ts";
import { command, isNothing } from "./statements.ts";
import {
  type Awk,
  type Expansion,
  nodesOf,
  type Piece,
  piecesOf,
  type Statement,
  type Word,
} from "./tree.ts";

type Doc = builders.Doc;
const { breakParent, fill, group, ifBreak, indent, join, line, softline } = builders;

const SEMICOLON: Doc = [ifBreak("", ";"), line];
const CONTINUATION: Doc = [ifBreak(" \\", ""), line];

const render = (doc: Doc, printWidth: number): string =>
  printer.printDocToString(doc, { printWidth, tabWidth: 2, useTabs: false }).formatted;

const isKind = (word: Word | undefined, ...kinds: readonly string[]): boolean =>
  piecesOf(word ?? []).some((piece) => typeof piece !== "string" && kinds.includes(piece.kind));

function expansionDoc(piece: Expansion, place: Place, next?: Piece): Doc {
  if (piece.kind === "output")
    return ["$", parenthesised(piece.body, { ...place, inOutput: true })];
  if (piece.kind === "arithmetic") {
    const terms = piece.terms.map((term, at) => {
      if (typeof term === "string") return term;
      if (term.kind === "foreign") return term.code.replace(/^"(.*)"$/s, "$1");
      const previous = piece.terms[at - 1];
      const joinsDigits = typeof previous === "string" && /\d$/.test(previous);
      const isName = term.kind === "variable" && /^[a-z_]/i.test(term.name) && !term.operator;
      return isName && !joinsDigits ? term.name : unquotedDoc(term, place);
    });
    return ["$((", terms, "))"];
  }
  const { name, operator, operand, isLength } = piece;
  if (isLength) return `\${#${name}}`;
  if (operator) {
    const isPattern = /^[#%]/.test(operator);
    const rest = operand === undefined ? "" : (isPattern ? wordDoc : unquotedDoc)(operand, place);
    return ["${", name, operator, rest, "}"];
  }
  // zsh reads `$x[` as a subscript and `$x:` as a modifier.
  const runsOn = typeof next === "string" && /^[\w[:\x80-\uffff]/.test(next);
  return runsOn || /^\d\d/.test(name) ? `\${${name}}` : `$${name}`;
}

const isExpansion = (piece: Piece | undefined): piece is Expansion =>
  typeof piece === "object" && ["variable", "output", "arithmetic"].includes(piece.kind);

/** Text and expansions in one pair of double quotes. */
function runDoc(run: readonly (string | Expansion)[], place: Place): Doc {
  if (run.every((piece) => typeof piece === "string")) return quoteText(run.join(""), place);
  const parts = run.map((piece, at) =>
    typeof piece === "string"
      ? insideDoubleQuotes(piece, place)
      : expansionDoc(piece, place, run[at + 1]),
  );
  return ['"', parts, '"'];
}

/** Quotes around what may go on lines of its own. */
const enclosed = (mark: string, body: Doc): Doc =>
  group([mark, indent([softline, body]), softline, mark]);

const singleQuoted = (body: Doc): Doc =>
  enclosed(
    "'",
    utils.mapDoc(body, (doc) => (typeof doc === "string" ? doc.replaceAll("'", "'\\''") : doc)),
  );

function awkDoc(parts: readonly Awk[], place: Place): Doc {
  const quoted = (text: string): string =>
    place.isNested ? insideDoubleQuotes(text, place) : text;
  return parts.map((part, at) => {
    const isLast = at === parts.length - 1;
    if (typeof part === "string") return [quoted(part), isLast ? "" : SEMICOLON];
    const open = quoted(`${part.head} {`.trimStart());
    return [group([open, indent([line, awkDoc(part.body, place)]), line, "}"]), isLast ? "" : line];
  });
}

function pieceDoc(piece: Exclude<Piece, string>, place: Place): Doc {
  switch (piece.kind) {
    case "syntax":
      return piece.code === "{}" && place.underExec ? '"{""}"' : piece.code;
    case "foreign":
      return piece.code;
    case "script": {
      const underExec = piece.underExec || place.underExec;
      const body = statementDoc(piece.body, { isNested: true, underExec });
      return singleQuoted([body, piece.isTall ? breakParent : ""]);
    }
    case "handler":
      return quoteText(render(statementDoc(piece.body, {}), Infinity), place);
    case "program": {
      const body = awkDoc(piece.parts, place);
      return place.isNested ? enclosed('"', body) : singleQuoted(body);
    }
    case "gap":
      return "";
    default:
      return expansionDoc(piece, place);
  }
}

function wordDoc(word: Word, place: Place): Doc {
  const docs: Doc[] = [];
  let run: (string | Expansion)[] = [];
  const flush = (): void => {
    if (run.length > 0) docs.push(runDoc(run, place));
    run = [];
  };
  for (const piece of piecesOf(word)) {
    const last = run.at(-1);
    if (typeof piece === "string") {
      if (typeof last === "string") run[run.length - 1] = last + piece;
      else if (piece !== "") run.push(piece);
    } else if (isExpansion(piece) && !(piece.kind === "variable" && piece.isBare)) run.push(piece);
    else {
      flush();
      docs.push(pieceDoc(piece, place));
    }
  }
  flush();
  return docs.length > 0 ? docs : quoteText("", place);
}

/** For the places where the shell does not split a word, so that expansions need no quotes. */
function unquotedDoc(word: Word, place: Place): Doc {
  const pieces = piecesOf(word).filter((piece) => piece !== "");
  const isSafe = (piece: Piece): piece is string | Expansion =>
    typeof piece === "string" ? needsNoQuotes(piece) : isExpansion(piece);
  if (!pieces.every(isSafe)) return wordDoc(word, place);
  return pieces.map((piece, at) =>
    typeof piece === "string" ? piece : expansionDoc(piece, place, pieces[at + 1]),
  );
}

const isBracket = (piece: Piece): boolean =>
  typeof piece !== "string" && piece.kind === "syntax" && piece.code === "[";

/** Fills lines with words, and breaks at a gap where it can. */
function wordsDoc(words: readonly Word[], place: Place): Doc {
  const phrases: Doc[][] = [[]];
  words.forEach((word, at) => {
    const phrase = phrases.at(-1) ?? [];
    if (isKind(word, "gap")) return void (phrase.length > 0 && phrases.push([]));
    const doc = wordDoc(word, place);
    // A script opens on the line of its command, and the few words that end it stay with it.
    const ending = words.slice(Math.max(0, at - 3), at);
    const clings =
      isKind(word, "script", "program") || ending.some((other) => isKind(other, "script"));
    phrase.push(clings && phrase.length > 0 ? [phrase.pop() ?? "", " ", doc] : doc);
  });
  const filled = (docs: readonly Doc[]): Doc => fill(join(CONTINUATION, [...docs]));
  const hasScript = words.some((word) => isKind(word, "script", "program"));
  const whole = (phrase: readonly Doc[]): Doc =>
    hasScript && phrase.length <= 12 ? join(" ", [...phrase]) : filled(phrase);
  const docs = phrases.filter((phrase) => phrase.length > 0).map(whole);
  if (piecesOf(words[0] ?? []).some(isBracket)) return join(" ", phrases.flat());
  return hasScript && docs.length === 1 ? docs : indent(filled(docs));
}

/** How tightly each kind binds. Any other is a whole command. */
const BINDING: Partial<Record<Statement["kind"], number>> = {
  list: 0,
  and: 1,
  or: 1,
  not: 2,
  pipe: 3,
};
const [PIPELINE, WHOLE] = [2, 4];

const needsBraces = (statement: Statement, least: number): boolean =>
  (BINDING[statement.kind] ?? WHOLE) < least;

const block = (open: Doc, body: Statement, close: Doc, place: Place): Doc => [
  open,
  indent([line, statementDoc(body, place)]),
  SEMICOLON,
  close,
];

const boundDoc = (statement: Statement, least: number, place: Place): Doc =>
  needsBraces(statement, least)
    ? group(block("{", statement, "}", place))
    : statementDoc(statement, place);

const isSubshell = (statement: Statement): boolean =>
  statement.kind === "redirect" ? isSubshell(statement.body) : statement.kind === "subshell";

function opensWithParenthesis(statement: Statement): boolean {
  const [first] = "parts" in statement ? statement.parts : [];
  return first ? opensWithParenthesis(first) : isSubshell(statement);
}

function parenthesised(body: Statement, place: Place, isTall = false): Doc {
  // `((` would begin arithmetic.
  const edge = opensWithParenthesis(body) ? line : softline;
  const inside = [edge, statementDoc(body, place), isTall ? breakParent : ""];
  return group(["(", indent(inside), edge, ")"]);
}

const endsInBlock = (statement: Statement): boolean =>
  ["subshell", "if", "case", "list"].includes(statement.kind) ||
  (statement.kind === "assign" && nodesOf(statement).some(({ kind }) => kind === "list"));

function chainDoc(kind: "and" | "or", [first, ...rest]: readonly Statement[], place: Place): Doc {
  if (!first) return "";
  // `a || b && c` is right without braces, but does not read so.
  const head = boundDoc(first, first.kind === "or" ? PIPELINE : 1, place);
  const operator = kind === "and" ? " &&" : " ||";
  const last = rest.at(-1);
  const hugs = last !== undefined && (needsBraces(last, PIPELINE) || last.kind === "subshell");
  const docs = rest.map((part) => boundDoc(part, PIPELINE, place));
  const tail = hugs ? [operator, " ", docs.pop() ?? ""] : "";
  const follows = (at: number): Doc => (at === 0 && endsInBlock(first) ? " " : indent(line));
  const middle = docs.flatMap((doc, at) => [[operator, follows(at)], indent(doc)]);
  return [fill([head, ...middle]), tail];
}

function ifDoc(statement: Statement & { kind: "if" }, place: Place): Doc {
  const { test, body, otherwise } = statement;
  const close: Doc = !otherwise
    ? "fi"
    : otherwise.kind === "if"
      ? ["el", ifDoc(otherwise, place)]
      : block("else", otherwise, "fi", place);
  return block(["if ", group(statementDoc(test, place)), "; then"], body, close, place);
}

function caseDoc({ value, arms }: Statement & { kind: "case" }, place: Place): Doc {
  const docs = arms.map(({ patterns, body }) => {
    const labels = patterns.map((pattern) => wordDoc(pattern, place));
    const steps = isNothing(body) ? "" : [line, statementDoc(body, place)];
    const arm = [place.inOutput ? "(" : "", join(" | ", labels), ")", indent([steps, line, ";;"])];
    return [line, group(arm)];
  });
  return group(["case ", unquotedDoc(value, place), " in", indent(docs), line, "esac"]);
}

function statementDoc(statement: Statement, place: Place): Doc {
  const own = (child: Statement): Doc => statementDoc(child, place);
  switch (statement.kind) {
    case "command": {
      const settings = (statement.environment ?? []).map((setting) =>
        piecesOf(setting.value).join("") === "" ? `${setting.name}="" ` : [own(setting), " "],
      );
      return [settings, wordsDoc(statement.words, place)];
    }
    case "call":
      return own(command(statement.name, ...statement.words));
    case "assign":
      return [statement.name, "=", unquotedDoc(statement.value, place)];
    case "export":
      return own(command("export", ...statement.names));
    case "list":
      return isNothing(statement) ? ":" : join(SEMICOLON, statement.parts.map(own));
    case "pipe": {
      const [first = "", ...rest] = statement.parts.map((part) => boundDoc(part, WHOLE, place));
      return group([first, indent(rest.map((stage) => [" |", line, stage]))]);
    }
    case "and":
    case "or":
      return chainDoc(statement.kind, statement.parts, place);
    case "not":
      return ["! ", boundDoc(statement.body, PIPELINE + 1, place)];
    case "subshell":
      return parenthesised(statement.body, place, statement.isTall);
    case "redirect": {
      const { body, operator, target } = statement;
      return [boundDoc(body, WHOLE, place), " ", operator, wordDoc(target, place)];
    }
    case "if":
      return group(ifDoc(statement, place));
    case "for": {
      const { name, words, body } = statement;
      const over = words ? [" in ", wordsDoc(words, place), ";"] : "";
      return group(block(["for ", name, over, " do"], body, "done", place));
    }
    case "while": {
      const open = ["while ", group(own(statement.test)), "; do"];
      return group(block(open, statement.body, "done", place));
    }
    case "case":
      return caseDoc(statement, place);
    case "function": {
      const { name, body } = statement;
      return [name, "() ", isSubshell(body) ? own(body) : group(block("{", body, "}", place))];
    }
  }
}

/** What ends a broken line is not measured, so a few narrower tries may be needed. */
const MARGINS = [0, 2, 4, 6, 10, 16];

/** Lines break so as to fit `width`, wherever the shell allows it. */
export function print(statement: Statement, width: number): string {
  const doc = group(statementDoc(statement, {}));
  let best = { text: "", tooLong: Infinity };
  for (const margin of MARGINS) {
    const text = render(doc, width - margin);
    const tooLong = text.split("\n").filter(({ length }) => length > width).length;
    if (tooLong < best.tooLong) best = { text, tooLong };
    if (tooLong === 0) break;
  }
  return best.text;
}

/** The words on one line. */
export const printWords = (words: readonly Word[]): string =>
  print({ kind: "command", words }, Infinity);
