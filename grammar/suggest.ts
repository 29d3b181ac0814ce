import { applyFixes, editBetween, error, type Diagnostic } from "./diagnostics.ts";
import { fitsKinds } from "./doubts/kinds.ts";
import type { Program } from "./ir/index.ts";
import { cite } from "./messages.ts";
import { GUESSES } from "./spellings/guesses.ts";
import { textOf, type Match } from "./spellings/match.ts";
import { respell } from "./spellings/respelled.ts";
import { SPELLINGS } from "./spellings/table.ts";
import { lex } from "./syntax/lexer.ts";

interface Attempt {
  readonly program: Program | undefined;
  readonly diagnostics: Diagnostic[];
}

type Parse = (source: string) => Attempt;

export interface Advice {
  readonly diagnostics: Diagnostic[];
  readonly suggestion?: string;
}

/** Each attempt reads the source again. */
const LIMIT = { attempts: 12, length: 65_536 };
/** Warnings that a query cannot do what it says. A suggestion has none of them. */
// prettier-ignore
const FUTILE = [
  "never-matches", "always-matches", "bare-extension", "no-field", "one-destination",
  "path-repeats-start", "time-as-file",
];

export const canMatch = ({ queries }: Program): boolean =>
  queries.every(({ search }) => fitsKinds(search));

const obstaclesOf = ({ program, diagnostics }: Attempt): Diagnostic[] =>
  program ? diagnostics.filter(({ code }) => FUTILE.includes(code)) : diagnostics;

const fixed = (source: string, diagnostics: readonly Diagnostic[]): string =>
  applyFixes(
    source,
    diagnostics.flatMap(({ fix }) => fix ?? []),
  );

const standardOf = (source: string): string =>
  respell(source, lex(source), SPELLINGS)?.text ?? source;

const guessAt = (source: string): ReturnType<typeof respell> =>
  respell(source, lex(source), [...GUESSES, ...SPELLINGS]);

/** Guesses, or else applies the fixes, until the source is sound. Nothing, if no way leads there. */
function mend(source: string, parse: Parse, tried: Set<string>): string | undefined {
  if (tried.has(source) || tried.size >= LIMIT.attempts) return undefined;
  tried.add(source);
  const attempt = parse(source);
  const obstacles = obstaclesOf(attempt);
  if (attempt.program && obstacles.length === 0) {
    // The fix for this one searches for other entries than were asked for.
    const sizesDirectories = attempt.diagnostics.some(({ code }) => code === "directory-size");
    return canMatch(attempt.program) && !sizesDirectories ? standardOf(source) : undefined;
  }
  const guessed = attempt.program ? source : (guessAt(source)?.text ?? source);
  return mend(guessed, parse, tried) ?? mend(fixed(source, obstacles), parse, tried);
}

function describeGuess({ span, pieces, doubt }: Match, source: string): Diagnostic {
  const [typed, standard] = [
    cite(source.slice(span.start, span.end)),
    textOf(pieces).replace(/^… /, ""),
  ];
  const hint = standard ? `Did you mean ${cite(standard)}?` : "Leave it out.";
  return doubt === "ambiguous"
    ? error("ambiguous-phrase", `${typed} can be read in more than one way`, span, hint)
    : error("unknown-phrase", `findc does not understand ${typed} here`, span, hint);
}

const withoutFix = ({ code, message, span, hint }: Diagnostic): Diagnostic =>
  error(code, message, span, hint);

/**
 * The errors of a source, with the whole source that was probably meant. The only fix among them is
 * the one that leads there, so no fix brings just another error.
 */
export function advise(source: string, errors: Diagnostic[], parse: Parse): Advice {
  const suggestion = source.length > LIMIT.length ? undefined : mend(source, parse, new Set());
  const [first, ...others] = errors.map(withoutFix);
  if (suggestion === undefined || !first) return { diagnostics: errors.map(withoutFix) };
  const isMended = others.length === 0 && standardOf(fixed(source, errors)) === suggestion;
  if (isMended && errors[0]?.fix) return { diagnostics: errors, suggestion };
  const lengthOf = ({ span }: Match): number => span.end - span.start;
  const guesses = guessAt(source)?.matches.filter(({ doubt }) => doubt) ?? [];
  const [guess] = guesses.sort((a, b) => lengthOf(b) - lengthOf(a));
  const cause = {
    ...(guess ? describeGuess(guess, source) : first),
    fix: editBetween(source, suggestion),
  };
  return { diagnostics: guess ? [cause] : [cause, ...others], suggestion };
}
