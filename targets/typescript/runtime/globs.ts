/** A regex source that matches just this text. */
export function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

export const POSIX_CLASSES = /* @__PURE__ */ new Map(
  /* @__PURE__ */ Object.entries({
    alnum: "0-9A-Za-z",
    alpha: "A-Za-z",
    blank: "\\t ",
    cntrl: "\\x01-\\x1f\\x7f",
    digit: "0-9",
    graph: "!-~",
    lower: "a-z",
    print: " -~",
    punct: "!-/:-@[-`{-~",
    space: "\\t-\\r ",
    upper: "A-Z",
    word: "0-9A-Z_a-z",
    xdigit: "0-9A-Fa-f",
  }),
);

/** The regex for a glob's set, from the text between its brackets. */
export function globSet(name: string, body: string): string {
  const negated = /^[!^]/.test(body);
  const point = (character: string) => character.codePointAt(0) ?? 0;
  const spell = (member: string, kind: string | undefined, from = "", to = from) => {
    const range = `\\u{${point(from).toString(16)}}-\\u{${point(to).toString(16)}}`;
    const spelled = kind ? POSIX_CLASSES.get(kind) : point(from) <= point(to) && range;
    if (!spelled)
      throw new TypeError(`$${name} has a set with ${member}, which stands for nothing`);
    return spelled;
  };
  const members = body.slice(negated ? 1 : 0).replace(/\[:([a-z]+):\]|(.)(?:-(.))?/gsu, spell);
  return `[${negated ? "^" : ""}${members}]`;
}

/**
 * Compiles a parameter that is a pattern with `* ? [ ]`. Each run between two stars is taken where it first fits, by a
 * look-ahead that cannot be backtracked into, so matching never blows up.
 */
export function globRegex(
  name: string,
  pattern: string,
  crossesSlash: boolean,
  flags = "",
): RegExp {
  const one = crossesSlash ? "." : "[^/]";
  const runs = [""];
  // A `]` that comes first in a set is a member of it.
  const set = /\[(?:[!^]|(?![!^]))(?:\]|(?!\]))(?:\[:[a-z]+:\]|(?!\[:[a-z]+:\])[^\]])*\]/;
  for (const [token] of pattern.matchAll(new RegExp(`${set.source}|\\*+|.`, "gsu"))) {
    if (token.startsWith("*")) runs.push("");
    else if (token === "?") runs[runs.length - 1] += one;
    else if (!/^\[./s.test(token)) runs[runs.length - 1] += escaped(token);
    else runs[runs.length - 1] += (crossesSlash ? "" : "(?!/)") + globSet(name, token.slice(1, -1));
  }
  const source = runs.map((run, index) => {
    if (index === 0) return run;
    return index === runs.length - 1 ? `${one}*${run}` : `(?=(${one}*?${run}))\\${index}`;
  });
  return new RegExp(`^${source.join("")}$`, `su${flags}`);
}
