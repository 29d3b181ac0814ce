import { escapeForBackticks, nodesOf, quote, spellPieces } from "../../reader/index.ts";
import type { FindNode, PlacedFind, Piece, Primary } from "../../reader/index.ts";
import { replace } from "../text/edits.ts";
import { argumentOf, isNamed, NAME_TESTS, PATH_TESTS, REGEX_TESTS, shown } from "./expression.ts";
import type { Problem } from "../problem.ts";
import type { Setting } from "./trap.ts";

const SHELLCHECK_UNQUOTED = 2061;
const PATTERN_TESTS = [...NAME_TESTS, ...PATH_TESTS, ...REGEX_TESTS, "-lname", "-ilname"];

function quoted(piece: Piece): Piece {
  if (piece.kind === "text") return { ...piece, quoted: true };
  const keepsQuote = piece.quote !== "" || piece.origin === "tilde";
  return keepsQuote ? piece : { ...piece, quote: '"' };
}

export function* unquotedPattern(find: PlacedFind, { script }: Setting): Iterable<Problem> {
  for (const primary of find.primaries) {
    const [word] = primary.args;
    if (!word?.globs || !PATTERN_TESTS.includes(primary.name) || script.variables.disablesGlobs)
      continue;
    const hasBraces = word.pieces.some(
      (piece) => piece.kind !== "text" && piece.origin === "braces",
    );
    // Typographic quotes were meant as real ones.
    const value = word.value?.replace(/^[“”‘’„«](.*)[“”‘’»″′]$/su, "$1");
    const spelled = value === undefined ? spellPieces(word.pieces.map(quoted)) : quote(value);
    yield {
      rule: "unquoted-pattern",
      span: word.span,
      shellcheck: SHELLCHECK_UNQUOTED,
      message: `the shell replaces \`${word.source}\` with the names that match here before find sees it`,
      edits: hasBraces
        ? undefined
        : [replace(word.span, escapeForBackticks(spelled, find.backticks))],
    };
  }
}

/** Why a test is never true, and the shell text that was likely meant. */
type Verdict = readonly [reason: string, meant?: string] | undefined;

function judgeName(name: string, pattern: string): Verdict {
  if (pattern === "/" || !pattern.replace(/\[[^\]]+\]/g, "").includes("/")) return undefined;
  const trimmed = pattern.replace(/^\.?\/+|\/+$/g, "");
  const path = `${name.replace("name", "path")} ${quote(`*/${trimmed.replace(/^\*\*?\//, "")}`)}`;
  return ["a name holds no /", trimmed.includes("/") ? path : `${name} ${quote(trimmed)}`];
}

/** Whether a path at or below `start` can begin with, or with `isWhole` be, this text. */
function canBegin(start: string, text: string, isWhole: boolean): boolean {
  const below = start.endsWith("/") ? start : `${start}/`;
  return text.startsWith(below) || (isWhole ? text === start : below.startsWith(text));
}

function mismatchedStart(starts: readonly string[], name: string, text: string, isWhole: boolean) {
  const fold = (path: string) => (name.startsWith("-i") ? path.toLowerCase() : path);
  if (starts.length === 0 || starts.some((start) => canBegin(fold(start), fold(text), isWhole))) {
    return undefined;
  }
  return `every path starts with ${starts.map((start) => `\`${start}\``).join(" or ")}`;
}

function judgePath(name: string, pattern: string, starts: readonly string[]): Verdict {
  if (/[^/]\/$/.test(pattern) && starts.length > 0 && !starts.some((s) => s.endsWith("/"))) {
    return ["no path ends with /", `${name} ${quote(pattern.slice(0, -1))}`];
  }
  const literal = /^[^*?[\\]*/.exec(pattern)?.[0] ?? "";
  const reason = mismatchedStart(starts, name, literal, literal === pattern);
  const [start, ...others] = starts;
  if (!reason || !start) return undefined;
  if (others.length > 0 || (pattern.startsWith("/") && start !== ".")) return [reason];
  const base = start.replace(/\/+$/, "");
  const [bareStart, bare] = [base.replace(/^\.\//, ""), pattern.replace(/^\.?\//, "")];
  const rest = `${bare}/`.startsWith(`${bareStart}/`) ? bare.slice(bareStart.length) : `/${bare}`;
  return [reason, `${name} ${quote(base + rest)}`];
}

function judgeRegex(name: string, regex: string, starts: readonly string[]): Verdict {
  // Only what every flavour reads as plain text counts, less a character that may be repeated.
  const literal = /^\^?((?:[\w/-]|\\\.)*)(?![*?]|\\?[?{])/.exec(regex)?.[1]?.replaceAll("\\", "");
  if (!literal || regex.includes("|")) return undefined;
  const reason = mismatchedStart(starts, name, literal, false);
  return reason === undefined ? undefined : [`it must match the whole path, and ${reason}`];
}

function judgeBraces(name: string, pattern: string): Verdict {
  const [, before, options, after] =
    /^([^{}]*\*[^{}]*)\{(\w+(?:,\w+)+)\}([^{}]*)$/.exec(pattern) ?? [];
  if (!options) return undefined;
  const tests = options.split(",").map((option) => `${name} ${quote(before + option + after)}`);
  return ["find takes braces literally", `\\( ${tests.join(" -o ")} \\)`];
}

function judge({ name, args: [word] }: Primary, starts: readonly string[]): Verdict {
  const pattern = word?.value;
  if (pattern === undefined || word?.globs) return undefined;
  if (REGEX_TESTS.includes(name)) return judgeRegex(name, pattern, starts);
  if (NAME_TESTS.includes(name)) return judgeName(name, pattern) ?? judgeBraces(name, pattern);
  if (!PATH_TESTS.includes(name)) return undefined;
  return judgePath(name, pattern, starts) ?? judgeBraces(name, pattern);
}

/** The start paths, or none if any of them is not known. */
function knownStarts(find: PlacedFind): string[] {
  const isListed = find.primaries.some(({ name }) => name === "-files0-from");
  const mayHoldMore = nodesOf(find.expression).some(({ kind }) => kind === "opaque");
  const starts = find.starts.map((start) => (start.globs ? undefined : start.value));
  if (isListed || mayHoldMore || !starts.every((start) => start !== undefined)) return [];
  return starts.length > 0 ? starts : ["."];
}

/** Whether no entry can meet both tests. */
function exclude(a: FindNode, b: FindNode): boolean {
  if (!isNamed(a, "-name", "-type") || !isNamed(b, a.name)) return false;
  const [first, second] = [argumentOf(a), argumentOf(b)];
  if (!first || !second || /,/.test(first + second)) return false;
  const ending = (pattern: string) => /[^*?\]\\]*$/.exec(pattern)?.[0] ?? "";
  return !ending(first).endsWith(ending(second)) && !ending(second).endsWith(ending(first));
}

export function* neverMatches(find: PlacedFind): Iterable<Problem> {
  const starts = knownStarts(find);
  for (const primary of find.primaries) {
    const [reason, meant] = judge(primary, starts) ?? [];
    if (!reason) continue;
    yield {
      rule: "never-matches",
      span: primary.span,
      message: `${shown(find, primary)} never matches: ${reason}`,
      edits: meant ? [replace(primary.span, escapeForBackticks(meant, find.backticks))] : undefined,
    };
  }
  for (const chain of nodesOf(find.expression)) {
    const tests =
      chain.kind === "and" ? chain.operands.filter((n) => isNamed(n, "-name", "-type")) : [];
    for (const [index, test] of tests.entries()) {
      const earlier = tests.slice(0, index).find((other) => exclude(other, test));
      if (!earlier) continue;
      const message = `no entry meets both ${shown(find, earlier)} and ${shown(find, test)}; for either, join them with -o`;
      yield { rule: "never-matches", span: test.span, message };
      break;
    }
  }
}
