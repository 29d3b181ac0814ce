import { setHas, type Glob, type GlobPart, type NodeOf } from "../ir/index.ts";

const fold = (text: string, ignoreCase: boolean): string =>
  ignoreCase ? text.toLowerCase() : text;

export const hasValue = (glob: Glob): boolean => glob.some((part) => "value" in part);

/** Whether a pattern could match the text: a parameter is taken to be whatever it has to be. */
export function mayMatch(test: NodeOf<"glob">, glob: Glob, text: string): boolean {
  const subject = [...fold(text, test.ignoreCase)];
  const crossesSlash = test.subject === "wholepath" || test.subject === "target";
  const fits = (part: GlobPart, piece: string): boolean => {
    const isWild = crossesSlash || !piece.includes("/");
    const isOne = isWild && [...piece].length === 1;
    switch (part.kind) {
      case "text":
        return piece === fold(part.text, test.ignoreCase);
      case "any":
        return isOne;
      case "set":
        return isOne && (test.ignoreCase || setHas(part, piece.codePointAt(0) ?? 0));
      case "star":
        return isWild;
      case "folders":
        return piece === "" || piece.endsWith("/");
      case "rest":
      case "value":
      case "pattern":
        return piece !== "";
    }
  };
  const offsets = Array.from({ length: subject.length + 1 }, (_, offset) => offset);
  let ends = [0];
  for (const part of glob) {
    const starts = ends;
    ends = offsets.filter((end) =>
      starts.some((start) => start <= end && fits(part, subject.slice(start, end).join(""))),
    );
    if (ends.length === 0) return false;
  }
  return ends.includes(subject.length);
}

const LONGEST_TRIED = 64;

/** True only if no text matches both tests. */
export function areDisjoint(one: NodeOf<"glob">, other: NodeOf<"glob">): boolean {
  if (one.subject !== other.subject || one.globs.length * other.globs.length > 256) return false;
  const ignoreCase = one.ignoreCase || other.ignoreCase;
  const textOf = (part: GlobPart | undefined): string =>
    part?.kind === "text" ? fold(part.text, ignoreCase) : "";
  const excludes = (a: Glob, b: Glob): boolean => {
    const [head, tail, ownHead, ownTail] = [b[0], b.at(-1), a[0], a.at(-1)].map(textOf);
    if (a.length === 1 && ownHead && ownHead.length <= LONGEST_TRIED && b.length <= LONGEST_TRIED)
      return !mayMatch({ ...one, ignoreCase }, b, ownHead);
    const differ = (x = "", y = "", has: "startsWith" | "endsWith"): boolean =>
      !x[has](y) && !y[has](x);
    return differ(head, ownHead, "startsWith") || differ(tail, ownTail, "endsWith");
  };
  return one.globs.every((a) => other.globs.every((b) => excludes(a, b) || excludes(b, a)));
}
