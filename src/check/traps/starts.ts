import { escapeForBackticks } from "../../reader/index.ts";
import type { PlacedFind, OpaquePiece, Piece, Word } from "../../reader/index.ts";
import type { Script } from "../script.ts";
import { type Edit, replace } from "../text/edits.ts";
import type { Variables } from "../variables.ts";
import type { Problem } from "../problem.ts";
import { changesFiles } from "./effects.ts";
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

/** Puts each variable of the start path in quotes, and makes the first fail if it is empty. */
function guarded(start: Word, backticks: number): Edit[] | undefined {
  const [first] = start.pieces;
  if (first?.kind === "opaque" && !first.variable && first.origin !== "substitution") {
    return undefined;
  }
  return start.pieces.flatMap((piece) => {
    if (piece.kind === "text" || !/^(?:variable|substitution)$/.test(piece.origin)) return [];
    const isGuardable = piece === first && piece.variable && !piece.modifier;
    const source = isGuardable ? `\${${piece.variable}:?}` : piece.source;
    const spelled = piece.quote ? source : `"${source}"`;
    return spelled === piece.source
      ? []
      : [replace(piece.span, escapeForBackticks(spelled, backticks))];
  });
}

export function* unguardedStart(find: PlacedFind, { script }: Setting): Iterable<Problem> {
  if (!changesFiles(find)) return;
  for (const start of find.starts) {
    const danger = dangerOf(start, find.starts.length === 1, script);
    if (!danger) continue;
    yield {
      ...danger,
      rule: "unguarded-start",
      span: start.span,
      message: `\`${start.source}\` is the start path of a destructive command: ${danger.message}`,
      edits: guarded(start, find.backticks),
    };
  }
}
