// Patterns and regexes, by way of JavaScript's own regexes.
import { toBytes } from "../../support/tree.js";

const escape = (character) => `\\u{${character.codePointAt(0).toString(16)}}`;
const asBytes = (text) => toBytes(text).toString("latin1");
const asCharacters = (text) => text;
const literal = (text, read) => [...read(text)].map(escape).join("");

function setSource({ negated, ranges }) {
  const spans = ranges.map((ends) =>
    ends.map((code) => escape(String.fromCodePoint(code))).join("-"),
  );
  return `[${negated ? "^" : ""}${spans.join("")}]`;
}

function globSource(glob, crossesSlashes, read) {
  const guard = crossesSlashes ? "" : "(?!/)";
  const sources = {
    text: (part) => literal(part.text, read),
    any: () => `${guard}.`,
    star: () => `(?:${guard}.)*`,
    set: (part) => guard + setSource(part),
    folders: () => "(?:[^/]+/)*",
    rest: () => ".+",
  };
  return glob.map((part) => sources[part.kind](part)).join("");
}

function regexSource(node, read) {
  const inner = (child) => regexSource(child, read);
  const sources = {
    text: () => literal(node.text, read),
    any: () => ".",
    set: () => setSource(node),
    start: () => "^",
    end: () => "$",
    boundary: () => "\\b",
    sequence: () => node.items.map(inner).join(""),
    choice: () => `(?:${node.options.map(inner).join("|")})`,
    repeat: () => `(?:${inner(node.body)}){${node.min},${node.max === Infinity ? "" : node.max}}`,
    group: () => `(${inner(node.body)})`,
  };
  return sources[node.kind]();
}

const needleSource = (needle, read) =>
  needle.kind === "regex" ? regexSource(needle.tree, read) : literal(needle.text.join(""), read);

/**
 * Matches by characters, as the runner does. Shell tools may go by bytes, or take é for a letter
 * beside `\b`; `onDoubt` is called when that could change the answer.
 */
export function textMatcher(onDoubt) {
  function apply(sourceFor, ignoreCase, text, use, scope = "g") {
    const regex = (read) => new RegExp(sourceFor(read), `${scope}${ignoreCase ? "i" : ""}su`);
    const answer = use(regex(asCharacters), text, asCharacters);
    if (asBytes(text) === text) return answer;
    const byBytes = use(regex(asBytes), asBytes(text), asBytes);
    const same = byBytes === (typeof answer === "string" ? asBytes(answer) : answer);
    if (!same || sourceFor(asCharacters).includes("\\b")) onDoubt();
    return answer;
  }
  const test = (regex, text) => regex.test(text);

  return {
    glob({ subject, globs, ignoreCase }, text) {
      const crosses = subject === "wholepath" || subject === "target";
      const source = (read) => globs.map((glob) => globSource(glob, crosses, read)).join("|");
      return apply((read) => `^(?:${source(read)})$`, ignoreCase, text, test);
    },
    finds: (needle, text) =>
      apply((read) => needleSource(needle, read), needle.ignoreCase, text, test),
    replace: (needle, replacement, line, scope) =>
      apply(
        (read) => needleSource(needle, read),
        needle.ignoreCase,
        line,
        (regex, text, read) =>
          text.replace(regex, (...groups) =>
            replacement
              .map((part) => (typeof part === "string" ? read(part) : (groups[part.index] ?? "")))
              .join(""),
          ),
        scope,
      ),
  };
}

/** A final newline ends the last line; it does not begin another. */
export const linesOf = (text) => (text === "" ? [] : text.replace(/\n$/, "").split("\n"));
