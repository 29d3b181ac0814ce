import { isSameShape } from "../optimizer/equality.ts";
import { has } from "../../targets/dialects/index.ts";
import { plainerPattern } from "../import/patterns.ts";
import { attempt } from "../reader/meaning/failures.ts";
import { readLeniently } from "../reader/meaning/primary.ts";
import { readerFor } from "../reader/meaning/reader.ts";
import {
  EMACS,
  EXTENDED,
  GNU_EXTENDED,
  readRegex,
  unanchored,
  type RegexFlavour,
} from "../reader/meaning/regexes.ts";
import { flavourAt } from "../reader/meaning/tests.ts";
import { FindcError, warning, type Diagnostic } from "../../grammar/diagnostics.ts";
import type { Primary } from "../reader/syntax/types.ts";
import { spellLike } from "../reader/syntax/words.ts";
import type { Draft } from "./draft.ts";
import { dropOption, respell } from "./respell.ts";
import { sharedRegexes } from "./shared-regex.ts";

export const isRegex = ({ name }: Primary): boolean => name === "-regex" || name === "-iregex";

/** All of a command's regexes change together, since `-E` holds for every one of them. */
export function mendRegexes(draft: Draft): void {
  const { task, head } = draft;
  const { find, from, target } = task;
  const regexes = find.primaries.filter(isRegex);
  head.dropped.add("-E");
  for (const primary of find.primaries)
    if (primary.name === "-regextype") dropOption(draft, primary);

  /** Whether each regex, as it is written, means the same in that flavour. */
  const allRead = (flavourOn: (primary: Primary) => RegexFlavour[]): boolean =>
    regexes.every((primary) => {
      const [word] = primary.args;
      if (!word || !task.allAccept("find", primary.name)) return false;
      const own = flavourAt(primary, readerFor(find, from));
      const { value } = word;
      if (value === undefined)
        return flavourOn(primary).every(({ groups }) => !groups && !own.groups);
      const [ours, ...theirs] = [own, ...flavourOn(primary)].map((flavour) =>
        attempt(() => readRegex(value, flavour, word)),
      );
      return !(ours instanceof FindcError) && theirs.every((tree) => isSameShape(ours, tree));
    });

  const plain = (primary: Primary): RegexFlavour[] =>
    target.systems.map((system) =>
      flavourAt(primary, { ...readerFor(find, system), honours: () => false }),
    );
  const rejectsEmptyAlternative = target.systems.some(
    (system) => !has(system, "empty alternatives"),
  );
  if (allRead(plain)) return;
  if (target.has("-E") && allRead(() => [{ ...EXTENDED, rejectsEmptyAlternative }]))
    head.options.add("-E");
  else if (target.has("-regextype") && allRead(() => [GNU_EXTENDED]))
    head.primaries.add("-regextype posix-extended");
  else return regexes.forEach((primary) => mendAlone(draft, primary));

  for (const { args, span } of regexes) {
    const message = "only GNU find knows escapes such as \\w, and findc cannot see this regex";
    if (args[0]?.value === undefined) draft.warn(warning("unknown-value", message, span));
  }
}

/** Where the targets share no regex syntax, what their syntaxes have in common is still faster than awk. */
function mendAlone(draft: Draft, primary: Primary): void {
  const { task, edits } = draft;
  const { find, from, target } = task;
  const [word] = primary.args;
  const isNative = target.has("-E") || target.has("-regextype") || target.has("-regex basic");
  if (isNative || word?.value === undefined || !task.allAccept("find", primary.name))
    return respell(draft, primary);
  const reader = { ...readerFor(find, from), warn: (found: Diagnostic) => draft.warn(found) };
  const meaning = readLeniently(primary, reader);
  const flavour = flavourAt(primary, reader);
  const tree = unanchored(unanchored(readRegex(word.value, flavour, word), "start"), "end");
  const isPattern = plainerPattern(meaning, []).kind !== "matches";
  const shared = isPattern ? undefined : sharedRegexes(tree, flavour === EMACS);
  if (!shared) return respell(draft, primary);
  const tests = shared.map((regex) => `${primary.name} ${spellLike(word, regex)}`).join(" -o ");
  edits.replace(primary.span, shared.length > 1 ? `\\( ${tests} \\)` : tests);
}
