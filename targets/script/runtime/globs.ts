/** A regex source that matches just this text. */
export function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

/** The regex for a glob's set, from the text between its brackets. */
export function globSet(body: string): string {
  const negated = /^[!^]/.test(body);
  const point = (character: string) => character.codePointAt(0) ?? 0;
  const spelled = (character: string) => `\\u{${point(character).toString(16)}}`;
  const members = body
    .slice(negated ? 1 : 0)
    .replace(/(.)(?:-(.))?/gsu, (_range, from: string, to: string = from) =>
      point(from) <= point(to) ? `${spelled(from)}-${spelled(to)}` : "",
    );
  return `[${negated ? "^" : ""}${members}]`;
}

/**
 * Compiles a pattern with `* ? [ ]`. Each run between two stars is taken where it first fits, by a
 * look-ahead that cannot be backtracked into, so matching never blows up.
 */
export function globRegex(pattern: string, crossesSlash: boolean, flags = ""): RegExp {
  const one = crossesSlash ? "." : "[^/]";
  const runs = [""];
  for (const [token] of pattern.matchAll(/\[[!^]?.[^\]]*\](?<!\[[!^]\])|\*+|./gsu)) {
    if (token.startsWith("*")) runs.push("");
    else if (token === "?") runs[runs.length - 1] += one;
    else if (!/^\[./s.test(token)) runs[runs.length - 1] += escaped(token);
    else runs[runs.length - 1] += (crossesSlash ? "" : "(?!/)") + globSet(token.slice(1, -1));
  }
  const source = runs.map((run, index) => {
    if (index === 0) return run;
    return index === runs.length - 1 ? `${one}*${run}` : `(?=(${one}*?${run}))\\${index}`;
  });
  return new RegExp(`^${source.join("")}$`, `su${flags}`);
}
