import { setHas, type Glob, type GlobPart, type Text } from "../../../grammar/ir/index.ts";
import { has, type SystemName } from "../../../targets/dialects/index.ts";
import { readBracket } from "./brackets.ts";

const BRACKETS = { negators: "!^", classes: true, escapes: true };

export function appendPart(parts: GlobPart[], part: GlobPart): void {
  const last = parts.at(-1);
  if (part.kind === "text" && last?.kind === "text")
    parts[parts.length - 1] = { kind: "text", text: last.text + part.text };
  else if (part.kind !== "star" || last?.kind !== "star") parts.push(part);
}

/** A pattern of `-name` and its kin, or undefined for one that matches nothing on that system. */
export function readGlob(text: Text, system: SystemName): Glob | undefined {
  const [only] = text;
  if (only === undefined) return undefined;
  if (text.length === 1 && typeof only !== "string") return [{ kind: "pattern", value: only }];
  const parts: GlobPart[] = [];
  for (const piece of text) {
    if (typeof piece !== "string") {
      parts.push({ kind: "value", value: piece });
      continue;
    }
    const characters = [...piece];
    for (let at = 0; at < characters.length; at++) {
      const character = characters[at];
      const bracket = character === "[" ? readBracket(characters, at, BRACKETS) : undefined;
      if (bracket) {
        if (bracket.set.ranges.length === 0 && !bracket.set.negated) return undefined;
        parts.push(bracket.set.ranges.length > 0 ? bracket.set : { kind: "any" });
        at = bracket.end - 1;
      } else if (character === "[" && has(system, "an unclosed [ matches nothing"))
        return undefined;
      else if (character === "*") appendPart(parts, { kind: "star" });
      else if (character === "?") parts.push({ kind: "any" });
      else {
        const last = has(system, "a final backslash matches itself") ? character : undefined;
        const literal = character === "\\" ? (characters[++at] ?? last) : character;
        if (literal === undefined) return undefined;
        appendPart(parts, { kind: "text", text: literal });
      }
    }
  }
  return parts;
}

/** Whether a glob of find's, in which wildcards match `/`, matches. Undefined if it has a value. */
export function globMatches(glob: Glob, text: string, ignoreCase: boolean): boolean | undefined {
  const characters = [...text];
  const spellings = (character: string): string[] =>
    ignoreCase ? [character.toLowerCase(), character.toUpperCase()] : [character];
  let reached = [0];
  const advance = (fits: (character: string) => boolean): void => {
    reached = reached
      .filter((at) => at < characters.length && spellings(characters[at] ?? "").some(fits))
      .map((at) => at + 1);
  };
  for (const part of glob) {
    if (part.kind === "text") for (const wanted of part.text) advance((found) => found === wanted);
    else if (part.kind === "any") advance(() => true);
    else if (part.kind === "set") advance((found) => setHas(part, found.codePointAt(0) ?? 0));
    else if (part.kind === "star") {
      const from = reached[0] ?? Infinity;
      reached = [...characters.keys(), characters.length].filter((at) => at >= from);
    } else return undefined;
  }
  return reached.includes(characters.length);
}
