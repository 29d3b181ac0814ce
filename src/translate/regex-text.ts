/** Rewrites of a regex's text, for sed and grep, that leave the rest as its author spelled it. */

const TOKEN = /\\.|\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|./gsu;
const PERL_TOKEN = /\\.|\[\^?\]?(?:\\.|\[:\w+:\]|[^\]\\])*\]|\(\?.?|[*+?}][?+]|./gsu;

const MEMBERS: Readonly<Record<string, string>> = { w: "[:alnum:]_", s: "[:space:]", d: "0-9" };
const GNU_OPERATOR = /^\\[+?|]$/;
const GNU_CLASS = /^\\[wWsS]$/;
const GNU_ANCHOR = /^\\[bB<>`']$/;

const tokensOf = (regex: string): string[] => regex.match(TOKEN) ?? [];

function asBracket(escape: string): string {
  const letter = escape.charAt(1);
  return `[${letter === letter.toLowerCase() ? "" : "^"}${MEMBERS[letter.toLowerCase()]}]`;
}

const isGnuEscape = (token: string, extended: boolean): boolean =>
  GNU_CLASS.test(token) || GNU_ANCHOR.test(token) || (!extended && GNU_OPERATOR.test(token));

/** The escapes in it that POSIX leaves undefined and GNU gives a meaning. */
export function gnuEscapesIn(regex: string, extended: boolean): string[] {
  return tokensOf(regex).filter((token) => isGnuEscape(token, extended));
}

/** What it means where those escapes stand for their own character. */
export function withoutGnuEscapes(regex: string, extended: boolean): string {
  return regex.replace(TOKEN, (token) => (isGnuEscape(token, extended) ? token.slice(1) : token));
}

export const needsExtended = (escapes: readonly string[]): boolean =>
  escapes.some((escape) => GNU_OPERATOR.test(escape));

export const wordAnchorIn = (escapes: readonly string[]): string | undefined =>
  escapes.find((escape) => GNU_ANCHOR.test(escape));

export function withBracketClasses(regex: string): string {
  return regex.replace(TOKEN, (token) => (GNU_CLASS.test(token) ? asBracket(token) : token));
}

/** GNU's basic regex, with POSIX's spelling of `\+` and `\?`. */
export function withIntervals(regex: string): string {
  return regex.replace(
    TOKEN,
    (token) => ({ "\\+": "\\{1,\\}", "\\?": "\\{0,1\\}" })[token] ?? token,
  );
}

/** GNU's basic regex as an extended one. */
export function basicToExtended(regex: string): string {
  const tokens = tokensOf(regex);
  const opens = (token: string | undefined): boolean => [undefined, "\\(", "\\|"].includes(token);
  const closes = (token: string | undefined): boolean => [undefined, "\\)", "\\|"].includes(token);
  const converted = tokens.map((token, at) => {
    if (/^\\[(){}|+?]$/.test(token)) return token.slice(1);
    const before = tokens[at - 1];
    const isLiteral =
      /^[(){|+?]$/.test(token) ||
      (token === "^" && !opens(before)) ||
      (token === "$" && !closes(tokens[at + 1])) ||
      (token === "*" && (opens(before) || (before === "^" && opens(tokens[at - 2]))));
    return isLiteral ? `\\${token}` : token;
  });
  return converted.join("");
}

/** Perl's regex as GNU's extended one, unless it uses something that only Perl has. */
export function perlToExtended(regex: string): string | undefined {
  const converted = (regex.match(PERL_TOKEN) ?? []).map((token) => {
    if (/^\\[dws]$/i.test(token)) return asBracket(token);
    if (token === "\\t") return "\t";
    if (token === "(?:") return "(";
    if (token.startsWith("[") && token.length > 1) return perlBracket(token);
    if (/^(?:\(\?|[*+?}].|\\[^b\W])/s.test(token)) return undefined;
    return /^\\[^b.[\](){}|*+?^$\\]/.test(token) ? token.slice(1) : token;
  });
  return converted.includes(undefined) ? undefined : converted.join("");
}

function perlBracket(bracket: string): string | undefined {
  if (/\\[^dwst.+*?$/(){}|"' -]/.test(bracket)) return undefined;
  const dash = bracket.includes("\\-") ? "-" : "";
  const members = bracket
    .slice(0, -1)
    .replace(/\\(.)/g, (_, next: string) => MEMBERS[next] ?? { t: "\t", "-": "" }[next] ?? next);
  return `${members}${dash}]`;
}
