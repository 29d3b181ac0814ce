// Just enough of JavaScript's syntax to write tidy code without a formatter.

const WIDTH = 100;

/** An expression. A string must bind more tightly than `&&`. */
export type Condition =
  string | { readonly operator: "&&" | "||"; readonly operands: readonly Condition[] };

/** A line that breaks at its condition's operators when it is too long. */
export interface Line {
  readonly before: string;
  readonly condition: Condition;
  readonly after: string;
}

/** Lines. A block inside a block is indented. */
export type Block = readonly (string | Line | Block)[];

function joined(operator: "&&" | "||", neutral: string, parts: readonly Condition[]): Condition {
  const operands = parts.flatMap((part) => {
    if (typeof part === "string") return part === neutral ? [] : [part];
    return part.operator === operator ? part.operands : [part];
  });
  return operands.length > 1 ? { operator, operands } : (operands[0] ?? neutral);
}

export const all = (parts: readonly Condition[]): Condition => joined("&&", "true", parts);
export const any = (parts: readonly Condition[]): Condition => joined("||", "false", parts);

export function negated(condition: Condition): string {
  const code = flat(condition);
  const isOneCall = /^\(?(yield\* )?[\w.]+\((?:[\w., ]|"[^"\\]*"|\(entry\))*\)\)?$/.test(code);
  return isOneCall ? `!${code}` : `!(${code})`;
}

export function flat(condition: Condition): string {
  if (typeof condition === "string") return condition;
  const operands = condition.operands.map((operand) =>
    typeof operand === "string" ? operand : `(${flat(operand)})`,
  );
  return operands.join(` ${condition.operator} `);
}

function broken(condition: Condition, indent: string): string {
  if (typeof condition === "string") return condition;
  const operands = condition.operands.map((operand) => {
    if (typeof operand === "string") return operand;
    const text = flat(operand);
    return `(${indent.length + text.length + 5 > WIDTH ? broken(operand, `${indent}  `) : text})`;
  });
  return operands.join(` ${condition.operator}\n${indent}`);
}

function renderLine({ before, condition, after }: Line, indent: string): string {
  const line = indent + before + flat(condition) + after;
  if (line.length <= WIDTH || typeof condition === "string") return line;
  const inner = `${indent}  `;
  const head = `${indent}${before.trimEnd()}\n${inner}${broken(condition, inner)}`;
  return before.endsWith("(") ? `${head}\n${indent}${after}` : head + after;
}

export function render(block: Block, indent = ""): string {
  const lines = block.map((item) => {
    if (typeof item === "string") return item && indent + item.replaceAll("\n", `\n${indent}`);
    return "before" in item ? renderLine(item, indent) : render(item, `${indent}  `);
  });
  return lines.join("\n");
}

export function ifThen(condition: Condition, body: Block): Block {
  return condition === "true" ? body : [{ before: "if (", condition, after: ") {" }, body, "}"];
}

/** A list on one line, or an item a line if it is long. */
export function list(open: string, items: readonly string[], close: string, room = 60): string {
  const line = items.join(", ");
  const space = open.endsWith("{") ? " " : "";
  if (line.length <= room && !line.includes("\n")) return open + space + line + space + close;
  return `${open}\n${render([items.map((item) => `${item},`)])}\n${close}`;
}

/** Characters that would not show, or would not survive being saved, become escapes. */
export function visible(text: string): string {
  return text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (character) => {
    const named = { "\n": "\\n", "\t": "\\t", "\r": "\\r" }[character];
    const code = (character.codePointAt(0) ?? 0).toString(16);
    return named ?? (code.length <= 2 ? `\\x${code.padStart(2, "0")}` : `\\u{${code}}`);
  });
}

export function stringLiteral(text: string): string {
  return `"${visible(text.replace(/["\\]/g, "\\$&"))}"`;
}

/** Code whose value goes into a string. */
export interface Interpolation {
  readonly code: string;
  readonly isNumber?: boolean;
}

export function stringOf(parts: readonly (string | Interpolation)[]): string {
  const [only] = parts;
  if (parts.every((part) => typeof part === "string")) return stringLiteral(parts.join(""));
  if (parts.length === 1 && typeof only === "object") {
    return only.isNumber ? `String(${only.code})` : only.code;
  }
  const pieces = parts.map((part) =>
    typeof part === "string"
      ? visible(part.replace(/[`\\]|\$(?=\{|$)/g, "\\$&"))
      : `\${${part.code}}`,
  );
  return `\`${pieces.join("")}\``;
}

export function numberLiteral(value: number): string {
  const text = String(value);
  return /^-?\d{5,}$/.test(text) ? text.replace(/\B(?=(\d{3})+$)/g, "_") : text;
}

export const isIdentifier = (name: string): boolean => /^[A-Za-z_]\w*$/.test(name);

export function propertyKey(name: string): string {
  if (name === "__proto__") return `[${stringLiteral(name)}]`;
  return isIdentifier(name) ? name : stringLiteral(name);
}

export function docComment(lines: readonly string[]): string[] {
  const safe = lines.map((line) => visible(line.replaceAll("*/", "*\\/")));
  if (safe.length <= 1) return safe.map((line) => `/** ${line} */`);
  return ["/**", ...safe.map((line) => ` * ${line}`.trimEnd()), " */"];
}
