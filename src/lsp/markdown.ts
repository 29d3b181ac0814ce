const MOST_CHARACTERS = 2000;

/** A code block that no text can break out of. */
export function codeBlock(language: string, code: string): string {
  const text = code.trimEnd();
  const shown = text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text;
  const runs = (shown.match(/`+/g) ?? []).map((run) => run.length + 1);
  const fence = "`".repeat(Math.max(3, ...runs));
  return `${fence}${language}\n${shown}\n${fence}`;
}
