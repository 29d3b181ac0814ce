import {
  joinLiterals,
  type Needle,
  type NodeOf,
  type Replacement,
  type Text,
} from "../../grammar/ir/index.ts";
import { automatonCode, isTame, matcherCode, regexLiteral, requiredText } from "./regexes.ts";
import type { Scope } from "./scope.ts";
import { all, stringOf, type Condition } from "./syntax.ts";
import { textCode, unknownCode } from "./values.ts";

function soughtCode(scope: Scope, text: Text): string {
  return stringOf(
    text.map((part) =>
      typeof part === "string" ? part : { code: unknownCode(scope, part, "asLine") },
    ),
  );
}

export function containsCondition(scope: Scope, needle: Needle): Condition {
  if (needle.kind === "literal") {
    const made = scope.call(
      needle.ignoreCase ? "anyCase" : "exactly",
      soughtCode(scope, needle.text),
    );
    return scope.wait(scope.call("contains", "entry", scope.constant("needle", made)));
  }
  // Plain text is found far faster than a regex, and rules out most files.
  const text = requiredText(needle.tree);
  const literal = () =>
    containsCondition(scope, { kind: "literal", text: [text], ignoreCase: needle.ignoreCase });
  if (needle.tree.kind === "text") return literal();
  return all([
    text.length >= 3 ? literal() : "true",
    scope.wait(scope.call("containsMatch", "entry", automatonCode(scope, needle, '"\\n"'))),
  ]);
}

function regexOf(scope: Scope, needle: Needle, flags = ""): string {
  if (needle.kind === "regex") return scope.constant("pattern", regexLiteral(needle, flags));
  const source = scope.call("escaped", soughtCode(scope, needle.text));
  return scope.constant(
    "pattern",
    `new RegExp(${source}, "${flags}${needle.ignoreCase ? "i" : ""}u")`,
  );
}

/** Something whose `test` method says whether a line holds the needle. */
export function lineTestCode(scope: Scope, needle: Needle): string {
  return needle.kind === "regex" ? matcherCode(scope, needle, Infinity) : regexOf(scope, needle);
}

function replacementCode(scope: Scope, replacement: Replacement): string {
  const parts = replacement.map((part, index) => {
    if (typeof part === "string") return part.split("$").join("$$");
    if (part.kind !== "group") return { code: scope.call("verbatim", textCode(scope, [part])) };
    if (part.index === 0) return "$&";
    // A digit after a one-digit number would join it.
    const next = replacement[index + 1] ?? "";
    const mayJoin = typeof next === "string" ? /^\d/.test(next) : next.kind !== "group";
    return `$${String(part.index).padStart(mayJoin ? 2 : 1, "0")}`;
  });
  const code = stringOf(joinLiterals(parts));
  return code.startsWith('"') ? code : scope.constant("replacement", code);
}

/** A function from a line to its new text. */
export function editCode(scope: Scope, needle: Needle, replacement: Replacement): string {
  const isPlain = needle.kind === "literal" && !needle.ignoreCase;
  const sought = isPlain ? soughtCode(scope, needle.text) : regexOf(scope, needle, "g");
  const edited = `line.replaceAll(${sought}, ${replacementCode(scope, replacement)})`;
  if (needle.kind === "literal" || isTame(needle, Infinity)) return `(line) => ${edited}`;
  // Backtracking is at its worst on a line with no match.
  return `(line) => (${automatonCode(scope, needle, '"\\n"')}.test(line) ? ${edited} : line)`;
}

export function newNameCode(scope: Scope, { regex, replacement }: NodeOf<"rename">): string {
  const edited = `entry.name.replace(${regexOf(scope, regex)}, ${replacementCode(scope, replacement)})`;
  if (isTame(regex, 255)) return edited;
  return `${automatonCode(scope, regex)}.test(entry.name) ? ${edited} : entry.name`;
}
