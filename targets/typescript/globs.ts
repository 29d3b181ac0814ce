import {
  joinLiterals,
  literalOf,
  type Glob,
  type GlobPart,
  type GlobSubject,
  type NodeOf,
  type Text,
} from "../../grammar/ir/index.ts";
import { GlobWriter, type Source } from "./glob-source.ts";
import type { Scope } from "./scope.ts";
import { all, any, list, stringLiteral, stringOf, type Condition } from "./syntax.ts";
import { textCode, unknownCode } from "./values.ts";

/** Up to this many plain comparisons are quicker than a set or a regex. */
const FEW = 4;

/** V8 refuses a regex that is too large. */
const PER_REGEX = 200;

/** A glob that one string method decides. */
interface Plain {
  readonly method: "equals" | "startsWith" | "endsWith" | "includes";
  readonly text: Text;
}

export function subjectCode(scope: Scope, subject: GlobSubject): string {
  if (subject === "name") return "entry.name";
  if (subject === "path") return scope.call("relative", "entry");
  return subject === "target" ? scope.read("linkText") : "entry.path";
}

/** A name has no slash to cross, so its wildcards need not look out for one. */
const crossesSlash = (subject: GlobSubject): boolean =>
  subject !== "path" && subject !== "fullpath";

function plainForm(glob: Glob, subject: GlobSubject): Plain | undefined {
  const isOpen = (index: number) => glob.at(index)?.kind === "star" && crossesSlash(subject);
  const openStart = isOpen(0);
  const openEnd =
    (isOpen(-1) && glob.length > 1) || (glob.at(-1)?.kind === "rest" && subject === "path");
  const middle = glob.slice(openStart ? 1 : 0, openEnd ? -1 : undefined);
  const text = middle.flatMap((part): Text => {
    if (part.kind === "text") return [part.text];
    return part.kind === "value" ? [part.value] : [];
  });
  if (text.length < middle.length) return undefined;
  if (openStart) return { method: openEnd ? "includes" : "endsWith", text };
  return { method: openEnd ? "startsWith" : "equals", text };
}

function plainCode(scope: Scope, about: GlobSubject, { method, text }: Plain): string {
  if (text.length === 0 && method !== "equals") return "true";
  const subject = subjectCode(scope, about);
  const code = textCode(scope, text);
  const value = code.startsWith("`") ? scope.constant("text", code) : code;
  return method === "equals" ? `${subject} === ${value}` : `${subject}.${method}(${value})`;
}

/** A star at either end needs no more than a missing anchor, unless there is another between. */
function anchored(writer: GlobWriter, glob: Glob, subject: GlobSubject): Source {
  const isStar = (part: GlobPart | undefined) => part?.kind === "star";
  const mayOpen = crossesSlash(subject) && glob.length > 1 && !glob.slice(1, -1).some(isStar);
  const [openStart, openEnd] = [mayOpen && isStar(glob[0]), mayOpen && isStar(glob.at(-1))];
  const middle = writer.write(glob.slice(openStart ? 1 : 0, openEnd ? -1 : undefined));
  return [openStart ? "" : "^", ...middle, openEnd ? "" : "$"];
}

function regexCode(
  scope: Scope,
  globs: readonly Glob[],
  subject: GlobSubject,
  flags: string,
): string {
  const writer = new GlobWriter(crossesSlash(subject));
  const source = joinLiterals(
    globs.flatMap((glob, index) => [index > 0 ? "|" : "", ...anchored(writer, glob, subject)]),
  );
  const literal = literalOf(source);
  if (literal !== undefined) return scope.constant("glob", `/${literal}/${flags}su`);
  const parts = source.map((part) =>
    typeof part === "string" ? part : { code: scope.call("escaped", textCode(scope, [part])) },
  );
  return scope.constant("glob", `new RegExp(${stringOf(parts)}, "${flags}su")`);
}

export function globCondition(
  scope: Scope,
  { subject, globs, ignoreCase }: NodeOf<"glob">,
): Condition {
  const text = () => subjectCode(scope, subject);
  const flags = ignoreCase ? "i" : "";
  const checks: Condition[] = [];
  let plain = new Map<Glob, Plain>();
  const others: Glob[] = [];
  for (const glob of globs) {
    const [first] = glob;
    const form = ignoreCase ? undefined : plainForm(glob, subject);
    if (first?.kind === "pattern") {
      const pattern = unknownCode(scope, first.value, "asNonEmpty");
      const name = first.value.kind === "parameter" ? first.value.name : "";
      const options = [String(crossesSlash(subject)), ...(flags ? ['"i"'] : [])];
      checks.push(
        `${scope.constant("glob", scope.call("globRegex", stringLiteral(name), pattern, ...options))}.test(${text()})`,
      );
    } else if (form) plain.set(glob, form);
    else others.push(glob);
  }

  const gather = (
    wish: string,
    key: () => string,
    fits: (method: Plain["method"], literal: string) => boolean,
  ) => {
    const members = [...plain].flatMap(([glob, { method, text }]) => {
      const literal = literalOf(text);
      return literal !== undefined && fits(method, literal) ? [{ glob, literal }] : [];
    });
    if (members.length <= FEW) return;
    for (const { glob } of members) plain.delete(glob);
    const set = list(
      "new Set([",
      members.map(({ literal }) => stringLiteral(literal)),
      "])",
    );
    checks.push(`${scope.constant(wish, set)}.has(${key()})`);
  };
  gather("names", text, (method) => method === "equals");
  if (subject === "name") {
    const isSuffix = (method: string, literal: string) =>
      method === "endsWith" && /^\.[^.]*$/.test(literal);
    gather("suffixes", () => scope.call("suffix", "entry"), isSuffix);
  }
  if (plain.size > 2 * FEW) {
    for (const glob of plain.keys()) others.push(glob);
    plain = new Map();
  }
  for (const form of plain.values()) checks.push(plainCode(scope, subject, form));
  for (let from = 0; from < others.length; from += PER_REGEX) {
    checks.push(
      `${regexCode(scope, others.slice(from, from + PER_REGEX), subject, flags)}.test(${text()})`,
    );
  }

  if (subject === "target") return all(['entry.type === "l"', any(checks)]);
  const needsText = (glob: Glob) => glob.some(({ kind }) => kind === "text");
  return all([
    subject === "path" && !globs.every(needsText) ? "entry.depth > 0" : "true",
    any(checks),
  ]);
}
