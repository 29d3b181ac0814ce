import { warning, type Diagnostic } from "../diagnostics.ts";
import {
  isField,
  joinLiterals,
  literalOf,
  type Command,
  type CommandTemplate,
  type Span,
} from "../ir/index.ts";
import { cite, fail } from "../messages.ts";
import { withNumbersInArithmetic } from "./scripts.ts";
import { refuseNul, type Decoded } from "./strings.ts";
import { readCommandTemplate } from "./templates.ts";

type Part = CommandTemplate[number];
type Warn = (diagnostic: Diagnostic) => void;

const isKind = (part: Part | undefined, kind: string): boolean =>
  typeof part === "object" && part.kind === kind;

export function readCommand(written: Decoded, isShell: boolean, warn: Warn): Command {
  const { span } = written;
  refuseNul([written.text], "A command", span);
  const template = readCommandTemplate(written);
  const isBlank = (part: Part): boolean => typeof part === "string" && part.trim() === "";
  if (template.every(isBlank)) fail("empty-command", "The command is empty", span);
  checkBatch(template);
  if (isShell) return { kind: "shell", script: checkedScript(template, span) };
  const words = splitWords(template, span, warn);
  checkProgram(words[0] ?? [], span);
  const batches = words.filter((word) => word.some((part) => isKind(part, "paths")));
  if (batches.some((word) => word.length > 1)) pathsInsideWord(span);
  if (batches.length > 1) fail("misplaced-paths", "A command takes `{paths}` only once", span);
  warnOfScriptText(words, span, warn);
  return { kind: "words", words };
}

function pathsInsideWord(span: Span): never {
  const hint = "Use `{path}` to run the command once for each entry.";
  return fail("misplaced-paths", "`{paths}` must be a word of its own", span, hint);
}

function checkBatch(template: CommandTemplate): void {
  const field = template.find((part) => isKind(part, "field"));
  if (typeof field === "object" && template.some((part) => isKind(part, "paths"))) {
    const message = "A command with `{paths}` runs for many entries, so it has no other field";
    fail("misplaced-paths", message, field.span, "Use `{path}` in place of `{paths}`.");
  }
}

function checkedScript(script: CommandTemplate, span: Span): CommandTemplate {
  const first = script.find((part) => typeof part !== "string" || /[^\s"']/.test(part));
  if (typeof first === "object" && first.kind === "parameter") checkProgram([first], span);
  script.forEach((part, index) => {
    if (!isKind(part, "paths")) return;
    const [before = " ", after = " "] = [script[index - 1], script[index + 1]];
    const opens = typeof before === "string" && /(?:^|[\s;&|(])["']?$/.test(before);
    const closes = typeof after === "string" && /^["']?(?:$|[\s;&|)<>`])/.test(after);
    if (!opens || !closes) pathsInsideWord(span);
  });
  return withNumbersInArithmetic(script);
}

function checkProgram(word: CommandTemplate, span: Span): void {
  const [first] = word;
  const isEntry = isField(first) && first.name === "path";
  if (isEntry && word.length === 1) return;
  const name = literalOf(word);
  if (name === undefined) {
    const hint = 'Name the program in the query, as in `run "gzip $level {path}"`.';
    fail("value-as-program", "A value is data, so it cannot name the program to run", span, hint);
  }
  if (name === "") fail("empty-command", "The program's name is empty", span);
  if (/^[A-Za-z_]\w*=/.test(name)) {
    const hint = "Put `env` before it, or use `run shell`.";
    fail("needs-shell", `Only a shell knows the assignment ${cite(name)}`, span, hint);
  }
}

/** One piece of a command's text, by the quote that is open before it. */
const PIECES = {
  "": /\\[^]?|&&|\|\||>>|\$\(|\$[A-Za-z_{]|[^]/y,
  '"': /\\[$`"\\\n]|\$[A-Za-z_{(]|[^]/y,
  "'": /[^]/y,
};

/** Splits as sh does: blanks part words, and quotes and backslashes keep them together. */
function splitWords(template: CommandTemplate, span: Span, warn: Warn): CommandTemplate[] {
  const words: Part[][] = [];
  let word: Part[] | undefined;
  let quote: keyof typeof PIECES = "";
  let unexpanded: string | undefined;
  const add = (part: Part): void => {
    if (word) word.push(part);
    else words.push((word = [part]));
  };
  for (const part of template) {
    if (typeof part !== "string") add(part);
    for (let index = 0; typeof part === "string" && index < part.length;) {
      const pattern: RegExp = PIECES[quote];
      pattern.lastIndex = index;
      const piece: string = pattern.exec(part)?.[0] ?? part.charAt(index);
      index += piece.length;
      if (piece === quote) quote = "";
      else if (quote === "'") add(piece);
      else if (piece.startsWith("\\") && piece.length > 1) {
        if (piece !== "\\\n") add(piece.slice(1));
      } else if (quote) {
        if (/^(?:\$.|`)/.test(piece)) unexpanded ??= "$";
        add(piece);
      } else if (piece === '"' || piece === "'") {
        quote = piece;
        add("");
      } else if (" \t\n".includes(piece)) word = undefined;
      else if (/^(?:[|&;<>`]|\$\()/.test(piece)) needsShell(piece, span);
      else {
        if (piece === "*" || /^\$./.test(piece) || (piece === "~" && !word))
          unexpanded ??= piece.charAt(0);
        add(piece);
      }
    }
  }
  if (quote) {
    const hint = `Close it, or put a backslash before it.`;
    fail("unclosed-string", `A ${quote} inside the command is never closed`, span, hint);
  }
  if (unexpanded) {
    const message = `No shell runs this command, so \`${unexpanded}\` is passed on as it stands`;
    const hint = "Use `run shell` to expand it, or put it in single quotes to keep it.";
    warn(warning("not-expanded", message, span, hint));
  }
  return words.map((parts) => joinLiterals(parts));
}

function needsShell(sign: string, span: Span): never {
  const message = `${cite(sign)} needs a shell, and this command runs without one`;
  const hint = 'Use `run shell "…"`, or quote the sign to pass it as an argument.';
  const fix = { span: { start: span.start, end: span.start }, replacement: "shell " };
  return fail("needs-shell", message, span, hint, fix);
}

function warnOfScriptText(words: readonly CommandTemplate[], span: Span, warn: Warn): void {
  const [program, option, script] = words.map(literalOf);
  const isShell = /(?:^|\/)(?:ba|da|k|z)?sh$/.test(program ?? "") && /^-\w*c$/.test(option ?? "");
  if (!isShell || words.length < 3 || script !== undefined) return;
  const message = "A value becomes part of this script, so a file's name could run commands";
  warn(warning("value-in-script", message, span, "Use `run shell`, which passes values as data."));
}
