import {
  type CharacterSet,
  characterSet,
  type Glob,
  type GlobPart,
} from "../../../grammar/ir/index.ts";
import type { Context } from "../context.ts";
import { concat, type Word } from "../sh/words.ts";
import { escaped, unknownPiece } from "../values.ts";
import { bracket, caseless, codeOf, hasLetterRange, listable, membersOf, sizeOf } from "./sets.ts";

export const STAR: GlobPart = { kind: "star" };
export const literalPart = (text: string): GlobPart => ({ kind: "text", text });

export const escapeGlob = (text: string): string =>
  text.replace(/[*?[\\]/g, (special) => (special === "\\" ? "\\\\" : `[${special}]`));

function setPattern(context: Context, written: CharacterSet): string {
  const set = listable(written);
  if (set.ranges.length === 0) return "?";
  if (!set.negated && sizeOf(set) === 1) return escapeGlob(membersOf(set.ranges).join(""));
  if (hasLetterRange(set)) context.need("bytes");
  return bracket(set, { negation: "!", escapes: { "\\": "\\\\" } });
}

/** Whether the glob has a set that no character of a path is in. */
export const isImpossible = (glob: Glob): boolean =>
  glob.some(
    (part) => part.kind === "set" && !listable(part).negated && listable(part).ranges.length === 0,
  );

/** A pattern for `-name` or `-path`, where every wildcard also matches `/`. */
export function globWord(context: Context, glob: Glob): Word {
  const [only, ...others] = glob;
  // BusyBox pairs parentheses without asking whether they are a test's argument.
  if (only?.kind === "text" && others.length === 0 && /^[()]$/.test(only.text))
    return `[${only.text}]`;
  const words = glob.map((part, at): Word => {
    switch (part.kind) {
      case "text":
        return escapeGlob(part.text);
      case "any":
        return "?";
      case "set":
        return setPattern(context, part);
      case "value":
        return escaped(context, [unknownPiece(context, part.value)], "glob");
      case "pattern": {
        const word = [unknownPiece(context, part.value)];
        return part.value.kind === "opaque" ? word : escaped(context, word, "pattern");
      }
      default:
        return glob[at - 1]?.kind === "star" ? "" : "*";
    }
  });
  return words.flatMap((word) => concat(word));
}

/** The glob with both cases in its sets, and with `spelledOut` in place of its letters too. */
export function caselessGlob(glob: Glob, spelledOut: boolean): Glob {
  return glob.flatMap((part): GlobPart[] => {
    if (part.kind === "set") return [caseless(part)];
    if (part.kind !== "text" || !spelledOut) return [part];
    return [...part.text].map((character) =>
      /[a-z]/i.test(character)
        ? caseless(characterSet([[codeOf(character), codeOf(character)]]))
        : literalPart(character),
    );
  });
}
