import { refuse } from "../../reader/meaning/failures.ts";
import type { Word } from "../../reader/syntax/types.ts";
import { quote } from "../../reader/syntax/words.ts";
import type { Patch } from "../draft.ts";
import { textOfToken, type Token } from "../edits.ts";
import type { Use } from "./options.ts";

/** `sh -c SCRIPT sh`, to which the words that follow are `"$@"`. */
export const shellCall = (script: string): string => `sh -c ${quote(script)} sh`;

/**
 * A `shellCall` whose script uses some of the command's words. Those that the outer shell must
 * expand travel as arguments, so that no value becomes script text.
 */
export function shellCallUsing(build: (inScript: (word: Word) => string) => string): string {
  const passed: Word[] = [];
  const script = build((word) => {
    if (word.globs || word.splits) refuse(`${word.source} may be several words`, word, "quote it");
    if (word.value !== undefined && /^[\w./=:,+-]+$/.test(word.value)) return word.value;
    return `"$a${passed.push(word)}"`;
  });
  const names = passed.map((_, index) =>
    `a${index + 1}=\${${index + 1}}`.replace(/\{(\d)\}/, "$1"),
  );
  const prelude = names.length > 0 ? `${names.join(" ")}; shift ${names.length}; ` : "";
  return [shellCall(prelude + script), ...passed.map(({ source }) => source)].join(" ");
}

/**
 * Writes one spelling and, where that fails, the other. It says whether it could: only for a call
 * that the shell itself runs, and whose words run no command, since they are written twice.
 */
export function tryBoth(
  { edits }: Patch,
  { placed }: Use,
  first: Token[],
  second: Token[],
): boolean {
  if (!placed) return false;
  const { script, commandSpan, span, words } = placed;
  const prefix = script.slice(commandSpan.start, span.start);
  if (/\$\(|[`<>]/.test(script.slice(commandSpan.start, span.end)) || /[\n\\]/.test(prefix))
    return false;
  const [one, other] = [first, second].map((tokens) => tokens.map(textOfToken).join(" "));
  const isAlone = script.endsWith("$(", commandSpan.start) && script.startsWith(")", span.end);
  edits.reword(words, [`${one} 2>/dev/null || ${prefix}${other}${isAlone ? "" : "; }"}`]);
  if (!isAlone) edits.before(commandSpan, "{");
  return true;
}

/** A script that runs one call of stat on its arguments, or the other where stat is BSD's. */
export function eitherStat(gnu: readonly string[], bsd: readonly string[]): string {
  const inScript = (word: string): string =>
    /^[\w%.-]+$/.test(word) ? word : `"${word.replace(/["$`\\]/g, "\\$&")}"`;
  const [first, second] = [gnu, bsd].map((words) => `${words.map(inScript).join(" ")} "$@"`);
  return `stat -c %s / >/dev/null 2>&1 && exec ${first}; ${second}`;
}
