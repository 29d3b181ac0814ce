import type { Diagnostic } from "../../../grammar/diagnostics.ts";
import type { Span } from "../../../grammar/ir/index.ts";

/** Characters that reach the program as they are, unless unquoted ones make a glob. */
export interface TextPiece {
  readonly kind: "text";
  readonly text: string;
  /** Inside quotes, or after a backslash. */
  readonly quoted: boolean;
}

/** `$dir`, `$(pwd)`, `{a,b}`, a leading `~`, or the mark for what a host pastes in. */
export interface OpaquePiece {
  readonly kind: "opaque";
  /** Without the quotes around it. */
  readonly source: string;
  readonly quote: "" | "'" | '"';
  readonly origin: "variable" | "substitution" | "arithmetic" | "braces" | "tilde" | "host";
  /** The name in `$dir`, `${dir}` or `${dir:-.}`. */
  readonly variable?: string;
  /** The operator and its operand in `${dir:-.}` or `${dir:?}`. */
  readonly modifier?: { readonly operator: string; readonly operand: string };
  /** It can become no word or several: an unquoted expansion, `"$@"`, an array or braces. */
  readonly splits: boolean;
  readonly span: Span;
}

export type Piece = TextPiece | OpaquePiece;

export interface Word {
  readonly span: Span;
  /** The shell text, less the extra backslashes that enclosing backticks ask for. */
  readonly source: string;
  readonly pieces: readonly Piece[];
  /** What the program receives, if no piece is opaque (and no glob matches). */
  readonly value: string | undefined;
  /** It has an unquoted `*`, `?` or `[…]`, which the shell expands before the program starts. */
  readonly globs: boolean;
  /** Some piece splits. */
  readonly splits: boolean;
}

/** A program and its arguments. */
export interface Call {
  /** `sudo -u www`, `env A=b`, `command` and the like, before the program. */
  readonly wrappers: readonly Word[];
  /** The program's name without its folder, unless it is opaque. */
  readonly program: string | undefined;
  /** The program's own word first. Never empty. */
  readonly words: readonly Word[];
}

/** One option of xargs, sed, grep or stat. `-0rn1` is three, which share a word. */
export interface ToolOption {
  /** `-n` or `--max-args`, as written. */
  readonly name: string;
  readonly word: Word;
  /** The next word, or the rest of `word` (with the span of the whole). */
  readonly value?: Word;
}

export interface Xargs {
  readonly name: Word;
  readonly options: readonly ToolOption[];
  /** Absent when xargs is left to run `echo`. */
  readonly command: Call | undefined;
  /** `-0`, `--null`, or `-d '\0'`. */
  readonly nul: boolean;
  /** The value of `-d`, with `\n` and `\t` decoded. */
  readonly delimiter: string | undefined;
  /** The placeholder of `-I`, `-i` or `--replace`. Such an xargs runs nothing on empty input. */
  readonly placeholder: string | undefined;
  /** `-r` or `--no-run-if-empty`. */
  readonly skipsEmpty: boolean;
  readonly span: Span;
}

/** A command after find in its pipeline. */
export interface Stage {
  /** Absent for a loop, a group or a subshell. */
  readonly call: Call | undefined;
  readonly xargs: Xargs | undefined;
  readonly redirections: readonly Redirection[];
  readonly span: Span;
}

export interface Redirection {
  /** The file descriptor that it changes; `&>` counts as 1. */
  readonly descriptor: number;
  readonly operator: string;
  readonly target: Word | undefined;
  readonly span: Span;
}

/** A test, an action, or an option inside the expression, with its arguments. */
export interface Primary {
  readonly kind: "primary";
  /** `-name`, as written. */
  readonly name: string;
  /** An `option` (`-maxdepth`, a bare `-depth`) is always true. `-prune` and `-quit` are actions. */
  readonly role: "test" | "action" | "option";
  readonly word: Word;
  /** For the `-exec` family: the command's words, then the `;` or `+`. */
  readonly args: readonly Word[];
  /** For `-exec`, `-execdir`, `-ok` and `-okdir`. `batched` is the form that ends in `{} +`. */
  readonly exec?: { readonly command: Call; readonly batched: boolean };
  readonly span: Span;
}

export type FindNode =
  | Primary
  | { readonly kind: "not"; readonly word: Word; readonly operand: FindNode; readonly span: Span }
  /** Two operands or more. `operators` holds the ones written out: an `-a` is often implied. */
  | {
      readonly kind: "and" | "or" | "comma";
      readonly operands: readonly FindNode[];
      readonly operators: readonly Word[];
      readonly span: Span;
    }
  /** Parentheses, which the span includes. */
  | { readonly kind: "group"; readonly body: FindNode; readonly span: Span }
  /** `$tests` or `"$@"` where a primary should stand: any part of an expression may be inside. */
  | { readonly kind: "opaque"; readonly word: Word; readonly span: Span };

/** An option before the start paths. `-EH` is two, which share a word. */
export type LeadingOption = ToolOption;

/** The words of one find command, understood. */
export interface FindSyntax {
  readonly options: readonly LeadingOption[];
  /** Those given with BSD's `-f` too. Empty when there is none. */
  readonly starts: readonly Word[];
  /** Absent when there is none, or with `error`. */
  readonly expression: FindNode | undefined;
  /** Every primary, in the order written. With `error`, those before it. */
  readonly primaries: readonly Primary[];
  /** Why no find would accept these words. */
  readonly error: Diagnostic | undefined;
}

/** A command in its place in a script. All spans are offsets into that script. */
export interface PlacedCommand extends Call {
  /** The whole script. */
  readonly script: string;
  /** From the program's name to its last word. */
  readonly span: Span;
  /** The simple command, with assignments, wrappers and redirections. */
  readonly commandSpan: Span;
  /** How many pairs of backticks enclose it. New text needs `escapeForBackticks`. */
  readonly backticks: number;
}

/** Whose tools a command gets. Behind `chroot` or `docker exec` they are not the script's own. */
export type Machine = "here" | "elsewhere" | "busybox" | "toybox";

export interface PlacedFind extends FindSyntax, PlacedCommand {
  /** From the word `find` to the end of the last xargs of its pipeline, or of find if none. */
  readonly span: Span;
  readonly redirections: readonly Redirection[];
  /** What find is piped into, in order. */
  readonly pipeline: readonly Stage[];
  /** The first of those, if it is xargs. */
  readonly xargs: Xargs | undefined;
  /** The tools that it feeds, in a loop too, or that make one of its arguments. */
  readonly companions: readonly PlacedCommand[];
  readonly runsOn: Machine;
  /** Text that new words must not hold, since the program that starts this find would act on it. */
  readonly reserved: readonly string[];
}

/** A find command that could not be read. */
export interface Unread {
  readonly span: Span;
  readonly reason: string;
}
