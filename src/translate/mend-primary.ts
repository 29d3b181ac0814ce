import { warning } from "../../grammar/diagnostics.ts";
import { refuse, refuseUnknown } from "../reader/meaning/failures.ts";
import { readMode } from "../reader/meaning/modes.ts";
import { hasSizeUnit, readWhole } from "../reader/meaning/numbers.ts";
import { readerFor } from "../reader/meaning/reader.ts";
import { ancestorsOf } from "../reader/syntax/tree.ts";
import type { Primary, Word } from "../reader/syntax/types.ts";
import { leadingText, spellPieces, withoutPrefix } from "../reader/syntax/words.ts";
import type { Draft } from "./draft.ts";
import { readStartsWithXargs } from "./listed-starts.ts";
import { keepLastFollow } from "./leading.ts";
import { dropOption, respell } from "./respell.ts";
import type { Task } from "./task.ts";

/** Other names for the very same thing. */
const SYNONYMS: Readonly<Record<string, string>> = {
  "-wholename": "-path",
  "-iwholename": "-ipath",
  "-mount": "-xdev",
  "-d": "-depth",
  "-mnewer": "-newer",
  "-newermm": "-newer",
  "-neweram": "-anewer",
  "-newercm": "-cnewer",
  "-since": "-newermt",
  "-rm": "-delete",
  "-exit": "-quit",
};

/** Options that change only find's speed or its warnings. */
const HARMLESS = /^-(?:noleaf|warn|nowarn|noignore_readdir_race)$/;

export function mendPrimary(draft: Draft, primary: Primary): void {
  const { task, edits } = draft;
  const { primaries } = task.find;
  const { name, role, word } = primary;
  const [argument] = primary.args;
  const synonym = SYNONYMS[name];
  if (argument && (name === "-depth" || name === "-d")) return mendDepth(draft, primary, argument);
  if (synonym && task.allAccept("find", synonym)) return edits.replace(word.span, synonym);
  if (name === "-quit" && task.allAccept("find", "-exit")) return edits.replace(word.span, "-exit");
  if (/^-[ug]id$/.test(name) && argument?.value !== undefined && /^\w+$/.test(argument.value))
    return edits.replace(word.span, name === "-uid" ? "-user" : "-group");

  const sign = name === "-perm" && argument && signFor(task, argument);
  if (argument && sign) return edits.replace(argument.span, argument.source.replace(/[/+]/, sign));

  if (role === "option") {
    dropOption(draft, primary);
    if (name === "-follow") keepLastFollow(draft);
    else if (name === "-files0-from" && argument) readStartsWithXargs(draft, primary, argument);
    else if (name === "-ignore_readdir_race") {
      const message = "an entry that vanishes during the search is now an error";
      draft.warn(warning("vanished-entries", message, primary.span));
    } else if (name === "-daystart") {
      const later = primaries.slice(primaries.indexOf(primary));
      for (const age of later) if (/(?:time|min)$/.test(age.name)) respell(draft, age);
    } else if (!HARMLESS.test(name))
      refuse(`nothing on all the targets does what ${name} does`, primary);
    return;
  }

  if (argument && argument.value === undefined) assertSpellingIsKnown(primary, argument);
  respell(draft, primary);
  // On the BSDs the c that a new size brings would turn the command's blocks into bytes.
  if (name === "-size" && !task.noneHas("one size unit makes all sizes bytes"))
    for (const size of primaries)
      if (size.name === name && !hasSizeUnit(size)) respell(draft, size);
}

/** The sign that makes `-perm` ask every target for any of these bits, so that the mode can stay. */
function signFor(task: Task, { value = "" }: Word): string | undefined {
  const mode = /^[/+]([0-7]+|(?:[ugoa]+[+=][rwxs]+(?:,|$))+)$/.exec(value)?.[1];
  const bits = mode && readMode(mode);
  if (!bits) return undefined;
  if (Number.isInteger(Math.log2(bits))) return "-";
  return task.allHave("-perm /") ? "/" : task.allHave("-perm +") ? "+" : undefined;
}

/** A value may bring its own sign or unit, and then the same words mean something else. */
function assertSpellingIsKnown({ name }: Primary, word: Word): void {
  const [first, last] = [word.pieces[0], word.pieces.at(-1)];
  const [hidesSign, hidesUnit] = [first, last].map(
    (piece) => piece?.kind === "opaque" && piece.origin !== "arithmetic",
  );
  if (/^-newer.t$/.test(name)) refuseUnknown("findc cannot know what form of date it holds", word);
  if (name === "-size" && hidesUnit) refuseUnknown("may end in a unit", word);
  if (/^-(?:size|.time|.min)$/.test(name) && hidesSign)
    refuseUnknown("may begin with + or -", word);
}

/** BSD's `-depth N` becomes depth limits where nothing could tell the difference. */
function mendDepth(draft: Draft, primary: Primary, word: Word): void {
  const { task } = draft;
  const { find, from } = task;
  const isConjunct = ancestorsOf(find.expression, primary).every(({ kind }) => kind === "and");
  const earlier = find.primaries.slice(0, find.primaries.indexOf(primary));
  const { operator, value } = readWhole(word, readerFor(find, from));
  const bounds = { "=": ["-mindepth", "-maxdepth"], ">": ["-mindepth"], "<": ["-maxdepth"] }[
    operator
  ];
  const isTaken = (name: string): boolean =>
    find.primaries.some((other) => other.name === name) ||
    [...draft.head.primaries].some((added) => added.startsWith(name));
  const isPlain =
    isConjunct && !earlier.some(({ role }) => role === "action") && !bounds.some(isTaken);
  if (!isPlain || !task.allAccept("find", "-maxdepth") || (operator === "<" && value === 0))
    return respell(draft, primary);

  const step = { "=": 0, ">": 1, "<": -1 }[operator];
  const bare = withoutPrefix(word, /^[-+]?/.exec(leadingText(word))?.[0].length ?? 0);
  const limit =
    typeof value === "number"
      ? String(value + step)
      : step === 0 || value.kind !== "opaque"
        ? spellPieces(bare.pieces)
        : `"$((${value.source} ${step > 0 ? "+" : "-"} 1))"`;
  for (const name of bounds) draft.head.primaries.add(`${name} ${limit}`);
  dropOption(draft, primary);
}
