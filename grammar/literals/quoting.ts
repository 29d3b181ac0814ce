import { error, EXIT, FindcError } from "../diagnostics.ts";
import type { Span } from "../ir/index.ts";

/** What a script can open: quotes, a substitution or group, arithmetic, a comment, a here-document. */
type Opener = "'" | '"' | "`" | "(" | "((" | "#" | "<<" | "<<'";

/** Follows a script's text far enough to know how a variable must be quoted where it ends. */
export class Quoting {
  readonly #open: Opener[] = [];
  /** The here-documents that have been announced and have not ended. */
  readonly #documents: { opener: Opener; end: string }[] = [];
  /** The text ends in a backslash, which would escape what comes next. */
  endsInEscape = false;
  /** The character before the text that is being read. */
  before = "\n";

  get inside(): Opener | undefined {
    return this.#open.at(-1);
  }

  read(text: string): void {
    let index = 0;
    while (index < text.length) index += this.#step(text, index);
    this.endsInEscape = index > text.length;
  }

  /** Reads one token, and returns its length. */
  #step(text: string, index: number): number {
    const { inside } = this;
    const character = text.charAt(index);
    const rest = text.slice(index, index + 200);
    const open = (length: number, ...openers: Opener[]) => (this.#open.push(...openers), length);
    const close = (length: number) => (this.#open.pop(), length);

    if (inside === "'") return character === "'" ? close(1) : 1;
    if (inside === "#") return character === "\n" ? close(0) : 1;
    const [document] = this.#documents;
    if (character === "\n" && document && inside !== '"') {
      const line = /^\n\t*(.*)/.exec(rest) ?? [""];
      if (inside !== document.opener) return open(0, document.opener);
      return line[1] === document.end && this.#documents.shift() ? close(line[0].length) : 1;
    }
    if (inside === "<<'") return 1;
    if (character === "\\") return 2;
    if (rest.startsWith("$((")) return open(3, "((", "((");
    if (rest.startsWith("$(")) return open(2, "(");
    if (character === "`") return inside === "`" ? close(1) : open(1, "`");
    if (inside === '"') return character === '"' ? close(1) : 1;
    if (inside === "<<") return 1;
    if (character === "'" || character === '"') return open(1, character);
    if (character === "(") return open(1, inside === "((" ? "((" : "(");
    if (character === ")" && inside !== "`") return close(1);
    if (character === "#" && /[\s;]/.test(text[index - 1] ?? this.before)) return open(1, "#");
    const announced = inside !== "((" && /^<<-?[ \t]*(["'\\]?)(\w+)["']?/.exec(rest);
    if (!announced) return 1;
    this.#documents.push({ opener: announced[1] ? "<<'" : "<<", end: announced[2] ?? "" });
    return announced[0].length;
  }
}

/** The variable, quoted for where the script has got to. `next` is the part that follows it. */
export function reference(variable: string, next: unknown, quoting: Quoting, span: Span): string {
  const { inside, endsInEscape } = quoting;
  quoting.endsInEscape = false;
  quoting.before = '"';
  if (inside === "<<'") {
    const message = "a value cannot reach a here-document whose end word is quoted";
    throw new FindcError(
      [error("unsupported", message, span, "leave the word unquoted")],
      EXIT.refused,
    );
  }
  const isBare = inside === '"' || inside === "((" || inside === "<<";
  const mayRunOn = isBare && typeof next === "string" && /^\w/.test(next);
  const spelled = mayRunOn || /^\d\d/.test(variable) ? `\${${variable}}` : `$${variable}`;
  const quoted = isBare ? spelled : inside === "'" ? `'"${spelled}"'` : `"${spelled}"`;
  return (endsInEscape ? "\\" : "") + quoted;
}
