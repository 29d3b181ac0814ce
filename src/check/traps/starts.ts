import { escapeForBackticks, spellPieces } from "../invocations.ts";
import type { Call, Invocation, OpaquePiece, Piece, Word } from "../invocations.ts";
import { replace } from "../text/edits.ts";
import type { Variables } from "../variables.ts";
import type { Problem, Setting } from "./trap.ts";

const DESTRUCTIVE = /^(?:rm|rmdir|unlink|shred|truncate|mv|chmod|chown|chgrp)$/;

function destroys(call: Call | undefined): boolean {
  const editsInPlace = ({ source }: Word) => /^-(?:[a-zA-Z]*i|-in-place)/.test(source);
  if (call?.program === "sed") return call.words.some(editsInPlace);
  return DESTRUCTIVE.test(call?.program ?? "");
}

const isDestructive = (find: Invocation) =>
  find.pipeline.some(({ xargs }) => destroys(xargs?.command)) ||
  find.primaries.some(
    ({ name, exec }) => name === "-delete" || (name.startsWith("-exec") && destroys(exec?.command)),
  );

const nameOf = (piece: OpaquePiece) => (piece.origin === "host" ? piece.source : piece.variable);

function mayBeEmpty(piece: Piece, variables: Variables): boolean {
  if (piece.kind === "text") return piece.text === "";
  const { modifier, origin, source, variable } = piece;
  if (origin === "host") return !variables.isPlain(source);
  if (/^\$\{?[@*]\}?$/.test(source)) return !variables.countsArguments;
  if (origin === "substitution")
    return piece.splits && !/^(?:\$\(|`)(?:pwd|dirname)\b/.test(source);
  if (!variable || modifier?.operator.endsWith("?")) return false;
  if (modifier && /[-=]$/.test(modifier.operator)) return modifier.operand === "";
  return variables.mayBeEmpty(variable);
}

function maySplit(piece: Piece, variables: Variables): boolean {
  if (piece.kind === "text" || piece.quote !== "" || !piece.splits) return false;
  const name = nameOf(piece);
  // A plural name holds a list, which is meant to be split.
  const isList = /(?:dirs|directories|folders|paths|files|list)$/i.test(piece.variable ?? "");
  return piece.origin !== "braces" && !isList && !(name && variables.isPlain(name));
}

function dangerOf(start: Word, isOnly: boolean, variables: Variables): string | undefined {
  const count = start.pieces.findIndex((piece) => !mayBeEmpty(piece, variables));
  const next = start.pieces[count];
  if (count < 0 && start.splits && isOnly) {
    return "if it is empty, GNU and BusyBox find start in the current directory";
  }
  if (count > 0 && next?.kind === "text" && next.text.startsWith("/")) {
    return `if the variable is empty, find starts at \`${spellPieces(start.pieces.slice(count))}\``;
  }
  // What make or a workflow pastes in after a fixed prefix is the author's own text.
  const splits = start.pieces.some(
    (piece) => piece.kind === "opaque" && piece.origin !== "host" && maySplit(piece, variables),
  );
  return splits ? "without quotes, a space in it makes find start in other places" : undefined;
}

/** The start path in quotes, failing if its first variable is empty. */
function guarded(start: Word): string | undefined {
  const [first] = start.pieces;
  if (first?.kind === "opaque" && !first.variable && first.origin !== "substitution") {
    return undefined;
  }
  const pieces = start.pieces.map((piece): Piece => {
    if (piece.kind === "text" || !/^(?:variable|substitution)$/.test(piece.origin)) return piece;
    const isGuardable = piece === first && piece.variable && !piece.modifier;
    return { ...piece, quote: '"', source: isGuardable ? `\${${piece.variable}:?}` : piece.source };
  });
  return spellPieces(pieces);
}

export function* unguardedStart(find: Invocation, { variables }: Setting): Iterable<Problem> {
  if (!isDestructive(find)) return;
  for (const start of find.starts) {
    const danger = dangerOf(start, find.starts.length === 1, variables);
    if (!danger) continue;
    const meant = guarded(start);
    yield {
      rule: "unguarded-start",
      span: start.span,
      message: `\`${start.source}\` is the start path of a destructive command: ${danger}`,
      edits: meant ? [replace(start.span, escapeForBackticks(meant, find.backticks))] : undefined,
    };
  }
}
