import { EXIT, FindcError, error } from "../diagnostics.ts";
import {
  isField,
  joinLiterals,
  literalOf,
  type Amount,
  type Command,
  type CommandTemplate,
  type Field,
  type Moment,
  type PathTemplate,
  type PathValue,
  type Replacement,
  type Span,
  type Text,
  type Unknown,
} from "../ir/index.ts";
import { escapeText } from "../literals/strings.ts";
import { ACTIONS, CLAUSES, NAMED_DAYS, RESERVED, keysOf } from "../syntax/words.ts";

export function inexpressible(what: string, span: Span): never {
  const message = `A query has no way to say ${what}`;
  throw new FindcError([error("inexpressible", message, span)], EXIT.refused);
}

/** Shell text has no place in a query, so it becomes a parameter that is named after it. */
function nameOf(value: Unknown): string {
  if (value.kind === "parameter") return value.name;
  const name = value.source.match(/\w+/g)?.join("_") ?? "value";
  return /^\d/.test(name) ? `arg${name}` : name;
}

export const printUnknown = (value: Unknown): string => `$${nameOf(value)}`;

/** A quoted string, in single quotes where those spare it escapes. */
export function printQuoted(text: Text): string {
  const parts = joinLiterals(text);
  const literal = literalOf(parts);
  if (literal !== undefined && escapeText(literal) !== literal && !/['\n\t\r\0]/.test(literal))
    return `'${literal}'`;
  const pieces = parts.map((part, index) => {
    if (typeof part === "string") return escapeText(part);
    const next = parts[index + 1];
    return typeof next === "string" && /^\w/.test(next)
      ? `\${${nameOf(part)}}`
      : printUnknown(part);
  });
  return `"${pieces.join("")}"`;
}

/** A string, or a bare parameter. */
export function printText(text: Text): string {
  const [only] = text;
  return text.length === 1 && typeof only === "object" ? printUnknown(only) : printQuoted(text);
}

function withHome<Part>(home: boolean, parts: readonly (string | Part)[]): (string | Part)[] {
  const [first] = parts;
  const looksLikeHome = typeof first === "string" && /^~(?:\/|$)/.test(first);
  return joinLiterals([home ? "~" : looksLikeHome ? "./" : "", ...parts]);
}

export const printPath = ({ home, text }: PathValue): string => printText(withHome(home, text));

export const printPathTemplate = ({ home, template }: PathTemplate): string =>
  printTemplate(withHome(home, template));

export function printStart(path: PathValue): string {
  const literal = literalOf(withHome(path.home, path.text)) ?? "";
  const keywords: readonly string[] = [...CLAUSES, ...ACTIONS, ...RESERVED];
  const isSimple = /^[\w./~@+-]+$/.test(literal) && !keywords.includes(literal.toLowerCase());
  return isSimple ? literal : printPath(path);
}

/** An amount and its unit. `units` go from the most to the least preferred, and end in a 1. */
export function printAmount(
  amount: Amount,
  units: readonly (readonly [name: string, size: number])[] = [["", 1]],
): string {
  const fits = (size: number): boolean =>
    typeof amount === "number"
      ? amount % size === 0 && (amount !== 0 || size === 1)
      : amount.scale === size;
  const [unit, size] = units.find(([, one]) => fits(one)) ?? [];
  if (typeof amount === "number") {
    const count = amount / (size ?? 1);
    return `${count} ${count === 1 ? unit?.replace(/s$/, "") : unit}`.trimEnd();
  }
  const added = Math.abs(amount.offset) / amount.scale;
  if (unit === undefined || !Number.isInteger(added * 2 ** 16))
    inexpressible(`a value times ${amount.scale} plus ${amount.offset}`, amount.value.span);
  const offset = added === 0 ? "" : ` ${amount.offset < 0 ? "-" : "+"} ${added}`;
  return `${printUnknown(amount.value)}${offset} ${unit}`.trimEnd();
}

export function printMoment(moment: Moment, span: Span): string {
  if (moment.kind === "midnight") {
    const { daysAgo } = moment;
    if (daysAgo < -1) inexpressible("a day after tomorrow", span);
    const named = keysOf(NAMED_DAYS).find((day) => NAMED_DAYS[day] === daysAgo);
    return named ?? `${daysAgo} days before today`;
  }
  if (moment.kind !== "calendar") return printUnknown(moment);
  const joined = (separator: string, ...values: number[]): string =>
    values.map((value) => String(value).padStart(2, "0")).join(separator);
  const { year, month, day, hour, minute, second, offsetMinutes: offset } = moment;
  const date = joined("-", year, month, day);
  const time = joined(":", hour, minute, ...(second ? [second] : []));
  if (offset === undefined) return time === "00:00" ? date : `${date} ${time}`;
  const distance = joined(":", Math.floor(Math.abs(offset) / 60), Math.abs(offset) % 60);
  return `${date}T${time}${offset === 0 ? "Z" : `${offset < 0 ? "-" : "+"}${distance}`}`;
}

function printField({ name, format, human, width }: Field): string {
  if (human) return `{${name}:human}`;
  const padding = width === undefined ? "" : `:${width < 0 ? "<" : ">"}${Math.abs(width)}`;
  return `{${name}${format === undefined ? padding : `:${format}`}}`;
}

export function printTemplate(template: CommandTemplate): string {
  let openExpansions = 0;
  const escapeBrace = (sign: string): string => {
    if (sign === "${") openExpansions++;
    else if (sign === "}" && openExpansions > 0) openExpansions--;
    else return sign + sign;
    return sign;
  };
  return printText(
    joinLiterals(template).map((part) => {
      if (typeof part === "string") return part.replace(/\$\{|[{}]/g, escapeBrace);
      return part.kind === "field" ? printField(part) : part.kind === "paths" ? "{paths}" : part;
    }),
  );
}

/** `${` never begins a field, so this cannot be written as it stands. */
export function isDollarBeforeField(template: CommandTemplate, index: number): boolean {
  const [part, next] = [template[index], template[index + 1]];
  return typeof part === "string" && part.endsWith("$") && isField(next);
}

function quoteWord(word: CommandTemplate): CommandTemplate {
  const isPlain = (part: unknown): boolean =>
    typeof part !== "string" || /^[\w%+,./:=@^!-]+$/.test(part);
  if (word.length > 0 && word.every(isPlain)) return word;
  const inside = word.map((part, index) =>
    typeof part === "string"
      ? part.replaceAll("'", "'\\''") + (isDollarBeforeField(word, index) ? "''" : "")
      : part,
  );
  return ["'", ...inside, "'"];
}

export function printCommand(command: Command): string {
  if (command.kind === "shell") return `shell ${printTemplate(command.script)}`;
  return printTemplate(
    command.words.flatMap((word, index) => [index ? " " : "", ...quoteWord(word)]),
  );
}

export function printReplacement(replacement: Replacement): string {
  return printText(
    replacement.map((part, index) => {
      if (typeof part !== "string") return part.kind === "group" ? `\\${part.index}` : part;
      const next = replacement[index + 1];
      const precedesGroup = typeof next === "object" && next.kind === "group";
      return part.replace(precedesGroup ? /\\+(?=\d|$)/g : /\\+(?=\d)/g, "$&$&");
    }),
  );
}
