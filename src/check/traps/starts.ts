import { escapeForBackticks } from "../../reader/index.ts";
import type { FindNode, PlacedFind, OpaquePiece, Piece, Word } from "../../reader/index.ts";
import type { Script } from "../script.ts";
import { type Edit, insert, replace, slice } from "../text/edits.ts";
import type { Variables } from "../variables.ts";
import type { Problem } from "../problem.ts";
import { changesFiles, removes } from "./effects.ts";
import { isNamed, NAME_TESTS, requiredTests } from "./expression.ts";
import type { Setting } from "./trap.ts";

const SHELLCHECK = { splits: 2086, becomesRoot: 2115 };

/** The folders that every system has, where a mistake finds something to destroy. */
const STANDARD_PATH =
  /^\/+(?:(?:s?bin|boot|cache|dev|etc|home|lib\d*|local|log|mnt|opt|root|run|share|srv|tmp|usr|var|www|include|man|doc|Users|Library|Applications)(?:\/+|$))*\*?$/;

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
  return (
    piece.origin !== "braces" &&
    !isList &&
    !(name ? variables.isPlain(name) : variables.isPlainExpansion(piece.source))
  );
}

type Danger = Pick<Problem, "message" | "shellcheck" | "isMild">;

function dangerOf(start: Word, isOnly: boolean, { variables, facts }: Script): Danger | undefined {
  const count = start.pieces.findIndex((piece) => !mayBeEmpty(piece, variables));
  if (count < 0 && start.splits && isOnly) {
    const message = "if it is empty, GNU and BusyBox find start in the current directory";
    return { message, shellcheck: SHELLCHECK.splits };
  }
  const rest = start.pieces.slice(count).map((piece) => (piece.kind === "text" ? piece.text : "?"));
  if (count > 0 && STANDARD_PATH.test(rest.join(""))) {
    const message = `if the variable is empty, find starts at \`${rest.join("")}\``;
    return { message, shellcheck: SHELLCHECK.becomesRoot };
  }
  // What make or a workflow pastes in after a fixed prefix is the author's own text.
  const splits = start.pieces.some(
    (piece) =>
      piece.kind === "opaque" &&
      piece.origin !== "host" &&
      !(facts.isZsh && piece.origin === "variable") &&
      maySplit(piece, variables),
  );
  const message = "without quotes, a space in it makes find start in other places";
  return splits ? { message, shellcheck: SHELLCHECK.splits, isMild: true } : undefined;
}

/** Puts the variables of the start path in quotes, and makes the first fail if it can be empty. */
function guarded(start: Word, backticks: number, variables: Variables): Edit[] | undefined {
  const [first] = start.pieces;
  if (first?.kind === "opaque" && !first.variable && first.origin !== "substitution") {
    return undefined;
  }
  const isExpanded = (piece: Piece) =>
    piece.kind === "opaque" && /^(?:variable|substitution)$/.test(piece.origin);
  const quotesWhole =
    !/["'\\*?[]/.test(start.source) &&
    start.pieces.every((piece) => piece.kind === "text" || isExpanded(piece));
  const edits = start.pieces.flatMap((piece) => {
    if (piece.kind === "text" || !isExpanded(piece)) return [];
    const isGuardable =
      piece === first && piece.variable && !piece.modifier && mayBeEmpty(piece, variables);
    const source = isGuardable ? `\${${piece.variable}:?}` : piece.source;
    const spelled = piece.quote || quotesWhole ? source : `"${source}"`;
    return spelled === piece.source
      ? []
      : [replace(piece.span, escapeForBackticks(spelled, backticks))];
  });
  return quotesWhole
    ? [insert(start.span.start, '"'), ...edits, insert(start.span.end, '"')]
    : edits;
}

/** It lets through only names with some text of their own, which `*.log` has not. */
function asksForStem(test: FindNode): boolean {
  if (test.kind === "group") return asksForStem(test.body);
  if (test.kind === "or") return test.operands.every(asksForStem);
  const pattern = isNamed(test, ...NAME_TESTS) ? test.args[0]?.source : undefined;
  return pattern !== undefined && /^[^.]*\w/.test(pattern);
}

export function* unguardedStart(find: PlacedFind, { script }: Setting): Iterable<Problem> {
  if (!changesFiles(find)) return;
  // In the wrong place, a search by name is unlikely to find anything to remove.
  const takesMuch =
    removes(slice(find.script, find.span)) && !requiredTests(find).some(asksForStem);
  for (const start of find.starts) {
    const danger = dangerOf(start, find.starts.length === 1, script);
    if (!danger) continue;
    yield {
      ...danger,
      rule: "unguarded-start",
      span: start.span,
      isSlight: danger.isMild && !takesMuch,
      message: `\`${start.source}\` is the start path of a destructive command: ${danger.message}`,
      edits: guarded(start, find.backticks, script.variables),
    };
  }
}
