import type { CharacterSet, RegexNode } from "../../grammar/ir/index.ts";

const MOST_ALTERNATIVES = 4;
const MOST_COPIES = 12;

/** GNU find's default `.` stops at a newline in a name, and a negated set does not. */
const ANY_RUN = String.raw`[^/]*\(/[^/]*\)*`;

/**
 * Regexes, one of which matches a whole path if the tree does, in what Emacs's syntax shares with
 * POSIX's basic one: groups, `*` and sets. With `keepsDot`, the tree was Emacs's already.
 */
export function sharedRegexes(tree: RegexNode, keepsDot: boolean): string[] | undefined {
  function spell(node: RegexNode): string[] | undefined {
    switch (node.kind) {
      case "text":
        return [node.text.replace(/[.*[\\^$]/g, "\\$&").replace(/[+?]/g, "[$&]")];
      case "any":
        return keepsDot ? ["."] : undefined;
      case "set":
        return spellSet(node);
      case "sequence":
        return product(node.items.map(spell));
      case "choice": {
        const options = node.options.map(spell);
        return options.every((option) => option !== undefined) ? options.flat() : undefined;
      }
      case "repeat":
        return spellRepeat(node);
      default:
        return undefined;
    }
  }

  function spellRepeat({ body, min, max }: RegexNode & { kind: "repeat" }): string[] | undefined {
    if (body.kind === "any" && !keepsDot && min === 0 && max === Infinity) return [ANY_RUN];
    const once = spell(body);
    if (!once || min > MOST_COPIES) return undefined;
    const copies = (count: number): (string[] | undefined)[] => Array(count).fill(once);
    if (max !== Infinity) {
      if (max - min >= MOST_ALTERNATIVES) return undefined;
      const options = Array.from({ length: max - min + 1 }, (_, more) =>
        product(copies(min + more)),
      );
      return options.every((option) => option !== undefined) ? options.flat() : undefined;
    }
    const isAtom =
      /^(?:any|set)$/.test(body.kind) || (body.kind === "text" && /^[ -~]$/.test(body.text));
    const [only, ...others] = once;
    if (!only || others.length > 0) return undefined;
    return product([...copies(min), [isAtom ? `${only}*` : `\\(${only}\\)*`]]);
  }

  const regexes = spell(tree);
  return regexes && regexes.length <= MOST_ALTERNATIVES && !regexes.includes("")
    ? regexes
    : undefined;
}

function product(factors: readonly (string[] | undefined)[]): string[] | undefined {
  let texts = [""];
  for (const factor of factors) {
    if (!factor || texts.length * factor.length > MOST_ALTERNATIVES) return undefined;
    texts = texts.flatMap((before) => factor.map((after) => before + after));
  }
  return texts;
}

/** Only sets of plain characters, and of ranges that every locale orders alike. */
function spellSet({ ranges, negated }: CharacterSet): string[] | undefined {
  let [members, dash] = ["", ""];
  for (const [from, to] of ranges) {
    if (from < 32 || to > 126) return undefined;
    const all = String.fromCharCode(...Array.from({ length: to - from + 1 }, (_, at) => from + at));
    if (/[[\]^\\]/.test(all)) return undefined;
    if (all.includes("-")) dash = "-";
    members += all
      .replace("-", "")
      .replace(/\d{3,}|[a-z]{3,}|[A-Z]{3,}/g, (run) => `${run[0]}-${run.at(-1)}`);
  }
  return members || dash ? [`[${negated ? "^" : ""}${members}${dash}]`] : undefined;
}
