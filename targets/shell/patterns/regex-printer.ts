import { type CharacterSet, characterSet, type Span } from "../../../grammar/ir/index.ts";
import { type Context, Refusal } from "../context.ts";
import { concat, type Word } from "../sh/words.ts";
import { escaped } from "../values.ts";
import {
  choice,
  edgeIsWord,
  itemsOf,
  literal,
  repeat,
  sequence,
  type Tree,
} from "./regex-trees.ts";
import { bracket, isAscii, listable, membersOf, sizeOf } from "./sets.ts";

/** A regex syntax. All of them are read in the C locale, a byte to a character. */
export interface Flavour {
  /** Operators have no backslash. */
  readonly isExtended: boolean;
  readonly hasChoice: boolean;
  readonly hasCounts: boolean;
  readonly hasClasses: boolean;
  /** It is matched against lines, so it never meets a newline. */
  readonly isForLines?: boolean;
  /** It stands between slashes, in awk or in sed. */
  readonly host?: "awk" | "sed";
  /** What marks the start and the end of a word. */
  readonly wordEdges?: () => readonly [Word, Word];
}

export const EXTENDED: Flavour = {
  isExtended: true,
  hasChoice: true,
  hasCounts: true,
  hasClasses: true,
};
export const BASIC: Flavour = { ...EXTENDED, isExtended: false, hasChoice: false };
/** Some awks count no repeats. */
export const AWK: Flavour = { ...EXTENDED, hasCounts: false, hasClasses: false, host: "awk" };

/** POSIX promises no higher count. */
const MOST_REPEATS = 255;
const MOST_PIECES = 20_000;
const MOST_OTHER_MEMBERS = 128;
const AWK_ESCAPES = { "\\": "\\\\", "/": "\\/", "\n": "\\n", "\t": "\\t", "\r": "\\r" };

const isEmpty = (tree: Tree): boolean => itemsOf(tree).length === 0;

export class RegexPrinter {
  /** For each capturing group, its number among the parentheses that were written. */
  readonly groupNumbers = new Map<number, number>();
  private readonly pieces: Word[] = [];
  private parentheses = 0;
  private hasEnded = false;
  private readonly context: Context;
  private readonly flavour: Flavour;
  private readonly span: Span;

  constructor(context: Context, flavour: Flavour, span: Span) {
    this.context = context;
    this.flavour = flavour;
    this.span = span;
  }

  print(tree: Tree): Word {
    this.write(tree, true);
    return this.pieces.flatMap((piece) => concat(piece));
  }

  private refuse(reason: string): never {
    throw new Refusal("this regex", reason, this.span);
  }

  private operator(text: string): void {
    this.pieces.push(this.flavour.isExtended ? text : text.replace(/[(){}|]/g, "\\$&"));
  }

  private grouped(tree: Tree, index?: number): void {
    this.parentheses++;
    if (index !== undefined) this.groupNumbers.set(index, this.parentheses);
    this.operator("(");
    this.write(tree, true);
    this.operator(")");
  }

  private text(text: string): void {
    const { isExtended, host, isForLines } = this.flavour;
    if (text.includes("\0") || (isForLines && text.includes("\n")))
      this.refuse("a command's argument cannot hold a NUL, nor a line a newline");
    const specials = isExtended ? /[[\\.*^$+?(){|]/g : /[[\\.*^$]/g;
    let spelled = text.replace(specials, (special) => (special === "{" ? "[{]" : `\\${special}`));
    if (host) spelled = spelled.replaceAll("/", "\\/");
    this.pieces.push(
      host === "awk" ? spelled.replaceAll("\n", "\\n").replaceAll("\r", "\\r") : spelled,
    );
  }

  /** A set, or what stands for it when a bracket of bytes cannot. */
  private simplified(written: CharacterSet): Tree {
    const set = listable(written, this.flavour.isForLines ? "\n" : "");
    if (set.negated && set.ranges.length === 0) return { kind: "any" };
    // No text goes on after its end.
    if (set.ranges.length === 0)
      return sequence(
        literal("x"),
        this.flavour.isExtended
          ? { kind: "start" }
          : this.refuse("it has a part that nothing matches"),
        literal("x"),
      );
    if (!set.negated && sizeOf(set) === 1) return literal(membersOf(set.ranges).join(""));
    if (isAscii(set)) return set;
    if (set.negated || sizeOf(set) > MOST_OTHER_MEMBERS)
      this.refuse(
        "a set is exact only if it lists its few characters outside ASCII, and is not negated",
      );
    const members = membersOf(set.ranges);
    const ascii = characterSet(
      set.ranges.filter(([from]) => from < 0x80).map(([from, to]) => [from, Math.min(to, 0x7f)]),
    );
    return choice([
      ...(ascii.ranges.length > 0 ? [ascii] : []),
      ...members.filter((member) => member > "\x7f").map(literal),
    ]);
  }

  private atom(written: Tree): void {
    const [only, ...others] = itemsOf(written);
    const tree =
      only?.kind === "set" && others.length === 0
        ? this.simplified(only)
        : others.length === 0 && only
          ? only
          : written;
    const isAtom =
      tree.kind === "text"
        ? /^[ -~]$/.test(tree.text)
        : tree.kind === "set" || tree.kind === "any" || tree.kind === "group";
    if (isAtom) this.write(tree, false);
    else this.grouped(tree);
  }

  private repeat(body: Tree, min: number, max: number): void {
    const { isExtended, hasCounts } = this.flavour;
    if (max === 0 || isEmpty(body)) return;
    if (min === 1 && max === 1) return this.write(body, false);
    const short = max === Infinity ? ["*", "+"][min] : max === 1 ? "?" : undefined;
    if (short === "*" || (short && isExtended)) {
      this.atom(body);
      this.pieces.push(short);
    } else if (hasCounts && min <= MOST_REPEATS && (max === Infinity || max <= MOST_REPEATS)) {
      this.atom(body);
      this.operator(`{${min}${min === max ? "" : `,${max === Infinity ? "" : max}`}}`);
    } else {
      for (let count = 0; count < min; count++) this.write(body, false);
      if (max === Infinity) this.repeat(body, 0, Infinity);
      else for (let count = min; count < max; count++) this.repeat(body, 0, 1);
    }
  }

  private choice(options: readonly Tree[], isOutermost: boolean): void {
    // macOS rejects an empty alternative.
    const filled = options.filter((option) => !isEmpty(option));
    if (filled.length === 0) return;
    if (filled.length < options.length) return this.write(repeat(choice(filled), 0, 1), false);
    if (!this.flavour.hasChoice) this.refuse("its basic regexes have no |");
    if (!isOutermost) return this.grouped(choice(options));
    options.forEach((option, at) => {
      if (at > 0) this.operator("|");
      this.write(option, true);
    });
  }

  private sequence(items: readonly Tree[], isOutermost: boolean): void {
    items.forEach((item, at) => {
      if (item.kind !== "boundary") return this.write(item, isOutermost && items.length === 1);
      const [opens, closes] = [edgeIsWord(items[at + 1], 0), edgeIsWord(items[at - 1], -1)];
      const edges = opens || closes ? this.flavour.wordEdges?.() : undefined;
      if (!edges) this.refuse("POSIX has no \\b, and nothing else says it exactly in this place");
      this.pieces.push(edges[opens ? 0 : 1]);
    });
  }

  private write(tree: Tree, isOutermost: boolean): void {
    const { isExtended, host, hasClasses } = this.flavour;
    if (this.pieces.length > MOST_PIECES) this.refuse("its repeats are too many to write out");
    if (this.hasEnded) this.refuse("a basic regex has $ only at its end");
    switch (tree.kind) {
      case "text":
        return this.text(tree.text);
      case "value":
        return void this.pieces.push(
          escaped(this.context, tree.word, isExtended ? "extended" : host ? "sed" : "basic"),
        );
      case "any":
        return void this.pieces.push(".");
      case "start":
        if (!isExtended && this.pieces.length > 0)
          this.refuse("a basic regex has ^ only at its start");
        return void this.pieces.push("^");
      case "end":
        this.hasEnded = !isExtended;
        return void this.pieces.push("$");
      case "set": {
        const simple = this.simplified(tree);
        if (simple.kind !== "set") return this.write(simple, isOutermost);
        return void this.pieces.push(
          bracket(simple, {
            negation: "^",
            hasClasses,
            escapes: host === "awk" ? AWK_ESCAPES : {},
          }),
        );
      }
      case "boundary":
      case "sequence":
        return this.sequence(itemsOf(tree), isOutermost);
      case "choice":
        return this.choice(tree.options, isOutermost);
      case "repeat":
        return this.repeat(tree.body, tree.min, tree.max);
      case "group":
        return this.grouped(tree.body, tree.index);
    }
  }
}

export const regexWord = (context: Context, tree: Tree, flavour: Flavour, span: Span): Word =>
  new RegexPrinter(context, flavour, span).print(tree);
