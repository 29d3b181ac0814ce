/** A compound command: `for f do`, its body, `done`. A `close` may go on, as in `) && x`. */
export interface Block {
  readonly open: string;
  readonly body: readonly Statement[];
  /** What follows the body: `done`, or another block such as `else`. */
  readonly close: string | Block;
}

export type Statement = string | Block;

export const block = (open: string, body: readonly Statement[], close: string | Block): Block => ({
  open,
  body,
  close,
});

/** A statement that ends in an operator runs on into the next. */
const runsOn = (text: string): boolean => /( \||&&)$/.test(text);
const endOf = (statement: Statement): string =>
  typeof statement === "string" ? statement : endOf(statement.close);

function inlineOne(statement: Statement): string {
  if (typeof statement === "string") return statement;
  const { open, body, close } = statement;
  return open.endsWith("(")
    ? `${open}${inline(body)}${inlineOne(close)}`
    : `${open} ${inline(body)}; ${inlineOne(close)}`;
}

/** The statements on one line. */
export function inline(statements: readonly Statement[]): string {
  const texts = statements.map(inlineOne);
  return texts
    .map((text, at) => (at === texts.length - 1 ? text : text + (runsOn(text) ? " " : "; ")))
    .join("");
}

/** A statement a line. A newline inside a statement is quoted text, so it is never indented. */
export function layOut(statements: readonly Statement[], indent = ""): string {
  const lines = statements.map((statement, at) => {
    const previous = statements[at - 1];
    const margin = previous && runsOn(endOf(previous)) ? `${indent}  ` : indent;
    if (typeof statement === "string") return margin + statement;
    const { open, body, close } = statement;
    return [margin + open, layOut(body, `${margin}  `), layOut([close], margin)].join("\n");
  });
  return lines.join("\n");
}
