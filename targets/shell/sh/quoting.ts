/** Where text is being written. */
export interface Place {
  /** Inside a script, which is itself in single quotes. */
  readonly isNested?: boolean;
  /** That script is an argument of `-exec`, where find would fill in any `{}`. */
  readonly underExec?: boolean;
  /** Inside `$( )`, where an old bash takes the `)` after a pattern for the end. */
  readonly inOutput?: boolean;
}

// zsh expands a leading `=`.
const BARE = /^[\w./,:@%+-][\w./,:@%+=-]*$/;

export const needsNoQuotes = (text: string): boolean => BARE.test(text);

const singleQuoted = (text: string): string =>
  text === ""
    ? "''"
    : text
        .split("'")
        .map((part) => part && `'${part}'`)
        .join("\\'");

/** A backslash needs another only where it would escape something. */
export function insideDoubleQuotes(text: string, { isNested, underExec }: Place): string {
  const escaped = (part: string): string => part.replace(/["$`]|\\(?=["$`\\\n]|$)/g, "\\$&");
  // An interactive shell would look for `!x` in its history.
  if (!isNested) return text.split("!").map(escaped).join(`"'!'"`);
  return underExec ? escaped(text).replaceAll("{}", '{""}') : escaped(text);
}

export function quoteText(text: string, place: Place): string {
  if (BARE.test(text)) return text;
  // ShellCheck takes a curly quote inside single quotes for a typing mistake.
  const readsBetter = /['‘’]/.test(text) && !/["$`\\!“”]/.test(text);
  return place.isNested || readsBetter
    ? `"${insideDoubleQuotes(text, place)}"`
    : singleQuoted(text);
}
