import {
  joinLiterals,
  literalOf,
  type CharacterSet,
  type GlobPart,
  type GlobSubject,
  type NodeOf,
  type Text,
} from "../ir/index.ts";
import { LIMITS } from "../limits.ts";
import { tidy } from "../literals/globs.ts";
import { composedOf } from "../literals/normalization.ts";
import { inexpressible, printQuoted, printUnknown } from "./values.ts";

/** The tests that a glob test is the `or` of. With `isDirectory`, each ends in a slash. */
export function printGlobs(test: NodeOf<"glob">, isDirectory = false): string[] {
  const { subject, ignoreCase, span } = test;
  const keyword = subject === "fullpath" ? "path" : subject;
  const printed: string[] = [];
  const patterns: Text[] = [];
  const isWritten = test.globs.every(([first]) => first?.kind !== "pattern");
  const composed = isWritten ? composedOf(test.globs.map(tidy)) : undefined;
  for (const glob of composed ?? test.globs.map(tidy)) {
    const [first] = glob;
    const shape = glob
      .map((part) => (part.kind === "text" ? part.text : part.kind === "folders" ? "*/" : "*"))
      .join("");
    if (first?.kind === "pattern") printed.push(`${keyword} ${printUnknown(first.value)}`);
    else if (subject === "fullpath" && !/^\/(?:[^/]+(?:\/[^/]+)*)?$/.test(shape))
      inexpressible("a pattern for the printed path that is not absolute", span);
    else if (canMatch(shape, subject))
      patterns.push(joinLiterals(glob.flatMap((part) => printPart(part, subject))));
  }
  for (const pattern of withBraces(patterns)) {
    const hasSlash = pattern.some((part) => typeof part === "string" && part.includes("/"));
    const isBare = keyword === "name" || (keyword === "path" && hasSlash);
    printed.push(
      `${isBare ? "" : `${keyword} `}${printQuoted([...pattern, isDirectory ? "/" : ""])}`,
    );
  }
  const ending = `${ignoreCase ? " ignoring case" : ""}${composed ? " ignoring normalization" : ""}`;
  return printed.map((one) => one + ending);
}

/** A bound value may hold slashes that would mean something else in a written pattern. */
function canMatch(shape: string, subject: GlobSubject): boolean {
  if (subject === "name") return shape !== "" && !shape.includes("/");
  return shape !== "" && (subject !== "path" || !/^\.?\/|\/\/|\/$/.test(shape));
}

function printPart(part: GlobPart, subject: GlobSubject): Text {
  switch (part.kind) {
    case "text":
      return [part.text.replace(/[*?[{]/g, "[$&]")];
    case "set":
      return [printSet(part, subject === "name")];
    case "value":
    case "pattern":
      return [part.value];
    default:
      return [{ any: "?", star: "*", folders: "**/", rest: "**" }[part.kind]];
  }
}

/** A set has no escapes: each of `] [ ! ^ -` is literal only in the right place. */
function printSet({ ranges, negated }: CharacterSet, isName: boolean): string {
  const signs = new Set<string>();
  const peel = (code: number): boolean => {
    const character = String.fromCodePoint(code);
    const isSign = "][!^-\0".includes(character) || (isName && character === "/");
    if (isSign) signs.add(character);
    return isSign;
  };
  let plain = "";
  for (let [from, to] of ranges) {
    while (from <= to && peel(from)) from++;
    while (from <= to && peel(to)) to--;
    if (from > to) continue;
    const [low, high] = [String.fromCodePoint(from), String.fromCodePoint(to)];
    plain += from === to ? low : `${low}${to > from + 1 ? "-" : ""}${high}`;
  }
  const pick = (wanted: string): string => [...wanted].filter((sign) => signs.has(sign)).join("");
  const members = pick("]") + plain + pick("[!^-");
  if (members === "") return negated ? "?" : "[^\x01-\u{10ffff}]";
  if (negated || !/^[!^]/.test(members)) return `[${negated ? "!" : ""}${members}]`;
  return signs.has("-") ? `[-${pick("!^")}]` : members === "!^" ? "{!,^}" : members;
}

/** `*.c` and `*.h` become `*.{c,h}`: patterns that differ only in their last word are joined. */
function withBraces(patterns: readonly Text[]): Text[] {
  const groups = new Map<string, { stem: Text; words: string[] }>();
  patterns.forEach((pattern, index) => {
    const last = pattern.at(-1);
    const [, head, word] = /^(.*[./])(\w+)$/s.exec(typeof last === "string" ? last : "") ?? [];
    const stem = [...pattern.slice(0, -1), head ?? ""];
    const joins = word !== undefined && literalOf(stem) !== "." && !head?.includes("{!,^}");
    const key = joins
      ? `${Math.floor(index / LIMITS.alternatives)}${printQuoted(stem)}`
      : `${index}`;
    const group = groups.get(key) ?? { stem: joins ? stem : pattern, words: [] };
    group.words.push(joins ? word : "");
    groups.set(key, group);
  });
  return [...groups.values()].map(({ stem, words }) => [
    ...stem,
    words.length > 1 ? `{${words.join(",")}}` : words.join(""),
  ]);
}
