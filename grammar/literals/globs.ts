import {
  and,
  junction,
  type CharacterSet,
  type Expression,
  type Glob,
  type GlobPart,
  type GlobSubject,
  type Span,
} from "../ir/index.ts";
import { LIMITS, queryTooLarge } from "../limits.ts";
import { cite, fail } from "../messages.ts";
import { PARTS_PER_NODE, expandBraces, type Punctuation } from "./braces.ts";
import { readSet } from "./sets.ts";
import { parameterOf, plainText, refuseNul, type Decoded } from "./strings.ts";

/** `**`, until its neighbours show whether it is a whole component. */
type Atom = GlobPart | { readonly kind: "stars" };

const literal = (text: string): GlobPart => ({ kind: "text", text });
const isPunctuation = (text: string): text is Punctuation => /^[{,}]$/.test(text);

function scan(pattern: Decoded): (Atom | Punctuation)[] {
  const { text, mentions } = pattern;
  const atoms: (Atom | Punctuation)[] = [];
  const piece = /\*+|[^*?[{,}\ufffc]+|[^]/y;
  let mayClose = true;
  for (let match = piece.exec(text); match; match = piece.exec(text)) {
    const [written] = match;
    const mention = mentions.get(match.index);
    const found: ReturnType<typeof readSet> =
      written === "[" && mayClose ? readSet(pattern, match.index) : undefined;
    if (written === "[" && !found) mayClose = false;
    if (found) piece.lastIndex = found.end;
    if (mention) atoms.push({ kind: "value", value: parameterOf(mention, "pattern") });
    else if (found) atoms.push(simplified(found.set));
    else if (written === "?") atoms.push({ kind: "any" });
    else if (written.startsWith("*")) atoms.push({ kind: written === "**" ? "stars" : "star" });
    else atoms.push(isPunctuation(written) ? written : literal(written));
  }
  return atoms;
}

/** `[*]` is only a way to write a star. */
function simplified(set: CharacterSet): GlobPart {
  const [range, other] = set.ranges;
  const isOne = range && !other && !set.negated && range[0] === range[1] && range[0] !== 0x2f;
  return isOne ? literal(String.fromCodePoint(range[0])) : set;
}

/** Joins neighbouring texts and neighbouring stars, and drops empty texts. */
export function tidy<Part extends Atom>(parts: readonly Part[]): (Part | GlobPart)[] {
  const joined: (Part | GlobPart)[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    if (part.kind === "text" && last?.kind === "text")
      joined[joined.length - 1] = literal(last.text + part.text);
    else if (part.kind === "text" ? part.text : part.kind !== "star" || last?.kind !== "star")
      joined.push(part);
  }
  return joined;
}

const withPlainStars = (atoms: readonly Atom[]): Glob =>
  tidy(atoms.map((atom): GlobPart => (atom.kind === "stars" ? { kind: "star" } : atom)));

const textOf = (atom: Atom | undefined): string => (atom?.kind === "text" ? atom.text : "");

function withFolders(atoms: readonly Atom[]): Glob {
  const parts: GlobPart[] = [];
  let skipsSlash = false;
  atoms.forEach((atom, index) => {
    const [before, after] = [atoms[index - 1], atoms[index + 1]];
    const isComponent =
      (!before || textOf(before).endsWith("/")) && (!after || textOf(after).startsWith("/"));
    if (atom.kind !== "stars") {
      const part = skipsSlash ? literal(textOf(atom).slice(1)) : atom;
      if (part.kind !== "text" || part.text) parts.push(part);
    } else if (!isComponent) parts.push({ kind: "star" });
    else {
      if (parts.at(-1)?.kind === "folders") parts.pop();
      parts.push({ kind: after ? "folders" : "rest" });
    }
    skipsSlash = atom.kind === "stars" && isComponent;
  });
  return tidy(parts);
}

interface Alternative {
  readonly subject: GlobSubject;
  readonly glob: Glob;
  readonly isDirectory: boolean;
}

function readAlternative(written: readonly Atom[], subject: GlobSubject): Alternative {
  if (subject !== "name" && subject !== "path")
    return { subject, glob: withPlainStars(written), isDirectory: false };
  const atoms = tidy(written).map((atom) =>
    atom.kind === "text" ? literal(atom.text.replace(/\/{2,}/g, "/")) : atom,
  );
  const isAbsolute = textOf(atoms[0]).startsWith("/");
  const ending = textOf(atoms.at(-1));
  const isDirectory = ending.endsWith("/") && !(ending === "/" && atoms.length === 1);
  if (subject === "path" && atoms[0]?.kind === "text")
    atoms[0] = literal(atoms[0].text.replace(/^(?:\.\/)+/, ""));
  if (isDirectory) atoms[atoms.length - 1] = literal(textOf(atoms.at(-1)).slice(0, -1));
  if (subject === "name") return { subject, glob: withPlainStars(atoms), isDirectory };
  return { subject: isAbsolute ? "fullpath" : "path", glob: withFolders(tidy(atoms)), isDirectory };
}

function subjectOf(pattern: Decoded, asked: GlobSubject | undefined): GlobSubject {
  const { text, span } = pattern;
  const hasSlash = text.startsWith("/") || /\/[^/]/.test(text);
  if (asked === "name" && hasSlash) {
    const hint = "Use `path` to match the path below the start path.";
    fail("slash-in-name", `A name never holds \`/\`, so ${cite(text)} cannot match`, span, hint);
  }
  return asked ?? (hasSlash ? "path" : "name");
}

/** The test that a quoted pattern stands for. A bare pattern has no subject. */
export function globTest(
  pattern: Decoded,
  asked: GlobSubject | undefined,
  ignoreCase: boolean,
  span: Span,
): Expression {
  refuseNul([pattern.text], "A pattern", pattern.span);
  if (pattern.text.length > LIMITS.nodes * PARTS_PER_NODE) throw queryTooLarge(pattern.span);
  const subject = subjectOf(pattern, asked);
  const alternatives = expandBraces<Atom>(scan(pattern), literal, pattern.span)
    .map((atoms) => readAlternative(atoms, subject))
    .filter(({ glob }) => glob.length > 0);
  if (alternatives.length === 0) {
    const hint = 'Any name is `"*"`, and the start path itself is `depth = 0`.';
    fail("empty-pattern", "The pattern is empty, so it cannot match", pattern.span, hint);
  }
  const groups = new Map<string, Alternative & { globs: Glob[] }>();
  for (const alternative of alternatives) {
    const key = `${alternative.subject} ${alternative.isDirectory}`;
    const group = groups.get(key) ?? { ...alternative, globs: [] };
    group.globs.push(alternative.glob);
    groups.set(key, group);
  }
  const tests = [...groups.values()].map(({ subject, globs, isDirectory }) => {
    const test: Expression = { kind: "glob", subject, globs, ignoreCase, span };
    return isDirectory ? and(test, { kind: "type", types: ["directory"], span }) : test;
  });
  return junction("or", tests);
}

/** A value that is a whole pattern. It knows `* ? [ ]`, and neither braces nor `**`. */
export function valueGlob(value: string, span: Span): Glob {
  const atoms = scan(plainText(value, span));
  return withPlainStars(atoms.map((atom) => (typeof atom === "string" ? literal(atom) : atom)));
}
