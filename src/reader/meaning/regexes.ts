import { characterSet, type RegexNode } from "../../../grammar/ir/index.ts";
import type { Word } from "../syntax/types.ts";
import { rangesOf, readBracket } from "./brackets.ts";
import { refuse, reject } from "./failures.ts";

/** What stands before an operator's character: nothing, or a backslash. Absent if there is none. */
type Prefix = "" | "\\";

export interface RegexFlavour {
  readonly groups: Prefix;
  readonly alternation?: Prefix;
  /** For `+` and `?`. */
  readonly repeats?: Prefix;
  readonly intervals?: Prefix;
  /** `[[:digit:]]` */
  readonly classes: boolean;
  /** The characters that a backslash makes a class or an anchor of. */
  readonly escapes: string;
  /** A backslash quotes inside brackets too, as in awk. */
  readonly bracketEscapes?: boolean;
  /** `(a|)` is an error. */
  readonly rejectsEmptyAlternative?: boolean;
}

const GNU_ESCAPES = "wWsSbB<>`'";

export const BASIC: RegexFlavour = { groups: "\\", intervals: "\\", classes: true, escapes: "" };
export const EXTENDED: RegexFlavour = {
  groups: "",
  alternation: "",
  repeats: "",
  intervals: "",
  classes: true,
  escapes: "",
};
export const GNU_BASIC: RegexFlavour = {
  ...BASIC,
  alternation: "\\",
  repeats: "\\",
  escapes: GNU_ESCAPES,
};
export const GNU_EXTENDED: RegexFlavour = { ...EXTENDED, escapes: GNU_ESCAPES };
export const EMACS: RegexFlavour = {
  groups: "\\",
  alternation: "\\",
  repeats: "",
  classes: false,
  escapes: GNU_ESCAPES,
};

/** The values of `-regextype`. */
export const REGEX_TYPES = new Map<string | undefined, RegexFlavour>([
  ["findutils-default", EMACS],
  ["emacs", EMACS],
  ["ed", GNU_BASIC],
  ["grep", GNU_BASIC],
  ["sed", GNU_BASIC],
  ["posix-basic", GNU_BASIC],
  ["posix-minimal-basic", { ...BASIC, escapes: GNU_ESCAPES }],
  ["egrep", GNU_EXTENDED],
  ["posix-egrep", GNU_EXTENDED],
  ["posix-extended", GNU_EXTENDED],
  ["awk", { ...EXTENDED, intervals: undefined, bracketEscapes: true }],
  ["posix-awk", { ...EXTENDED, bracketEscapes: true }],
  ["gnu-awk", { ...GNU_EXTENDED, bracketEscapes: true }],
]);

const CLASS_ESCAPES: Readonly<Record<string, string>> = { w: "azAZ09__", s: "\t\r  ", d: "09" };
const OTHER_ESCAPES: Readonly<Record<string, RegexNode>> = {
  b: { kind: "boundary" },
  "`": { kind: "start" },
  "'": { kind: "end" },
  t: { kind: "text", text: "\t" },
};
const MAX_NESTING = 200;

export function sequence(nodes: readonly RegexNode[]): RegexNode {
  const items: RegexNode[] = [];
  for (const node of nodes.flatMap(itemsOf)) {
    const last = items.at(-1);
    if (node.kind === "text" && last?.kind === "text")
      items[items.length - 1] = { kind: "text", text: last.text + node.text };
    else items.push(node);
  }
  return items.length === 1 && items[0] ? items[0] : { kind: "sequence", items };
}

export function itemsOf(node: RegexNode): readonly RegexNode[] {
  return node.kind === "sequence" ? node.items : [node];
}

/** `word` is where faults are reported. Groups leave a node only with `captures`. */
export function readRegex(
  source: string,
  flavour: RegexFlavour,
  word: Word,
  captures = false,
): RegexNode {
  const characters = [...source];
  const isExtended = flavour.groups === "";
  let [at, groups] = [0, 0];

  function sees(prefix: Prefix | undefined, operator: string): boolean {
    if (prefix === undefined) return false;
    return characters[at + prefix.length] === operator && (!prefix || characters[at] === prefix);
  }

  function takes(prefix: Prefix | undefined, operator: string): boolean {
    const seen = sees(prefix, operator);
    if (seen) at += prefix ? 2 : 1;
    return seen;
  }

  const endsBranch = (depth: number): boolean =>
    at >= characters.length ||
    sees(flavour.alternation, "|") ||
    (depth > 0 && sees(flavour.groups, ")"));

  function choice(depth: number): RegexNode {
    if (depth > MAX_NESTING) reject(`nesting is limited to ${MAX_NESTING} levels`, word);
    const first = branch(depth);
    const options = [first];
    while (takes(flavour.alternation, "|")) options.push(branch(depth));
    if (options.length === 1) return first;
    if (flavour.rejectsEmptyAlternative && options.some((option) => !itemsOf(option).length))
      reject("this regex has an empty alternative", word);
    return { kind: "choice", options };
  }

  function branch(depth: number): RegexNode {
    const items: RegexNode[] = [];
    while (!endsBranch(depth)) {
      const body = items.at(-1);
      const bounds = body && body.kind !== "start" ? repetition() : undefined;
      if (body && bounds) items[items.length - 1] = { kind: "repeat", body, ...bounds };
      else items.push(atom(depth, items.length === 0));
    }
    return sequence(items);
  }

  function repetition(): { min: number; max: number } | undefined {
    if (takes("", "*")) return { min: 0, max: Infinity };
    if (takes(flavour.repeats, "+")) return { min: 1, max: Infinity };
    if (takes(flavour.repeats, "?")) return { min: 0, max: 1 };
    if (!sees(flavour.intervals, "{")) return undefined;
    const [interval, low, comma, high] =
      /^\\?\{(\d*)(,?)(\d*)\\?\}/.exec(characters.slice(at, at + 20).join("")) ?? [];
    if (!interval) return isExtended ? undefined : reject("this regex has a bad \\{ \\}", word);
    at += interval.length;
    const [min, max] = [Number(low), comma ? Number(high || Infinity) : Number(low)];
    return min <= max ? { min, max } : reject(`${interval} counts backwards`, word);
  }

  function atom(depth: number, isFirst: boolean): RegexNode {
    if (takes(flavour.groups, "(")) {
      const index = ++groups;
      const body = choice(depth + 1);
      if (!takes(flavour.groups, ")")) reject("this regex has a group that is never closed", word);
      return captures ? { kind: "group", body, index } : body;
    }
    if (sees("\\", ")") && !isExtended) reject("this regex has a \\) that closes nothing", word);
    const text = characters[at++] ?? "";
    if (text === ".") return { kind: "any" };
    if (text === "^" && (isExtended || isFirst)) return { kind: "start" };
    if (text === "$" && (isExtended || endsBranch(depth))) return { kind: "end" };
    if (text === "[") return bracket();
    return text === "\\" ? escaped(characters[at++]) : { kind: "text", text };
  }

  function bracket(): RegexNode {
    const syntax = { negators: "^", classes: flavour.classes, escapes: !!flavour.bracketEscapes };
    const found = readBracket(characters, at - 1, syntax);
    if (!found) reject("this regex has a [ that is never closed", word);
    at = found.end;
    return found.set;
  }

  function escaped(text: string | undefined): RegexNode {
    if (text === undefined) reject("this regex ends in a backslash", word);
    if (/[1-9]/.test(text)) refuse("a back-reference in a regex has no other spelling", word);
    if (!flavour.escapes.includes(text)) return { kind: "text", text };
    const pairs = CLASS_ESCAPES[text.toLowerCase()];
    if (pairs) return characterSet(rangesOf(pairs), text !== text.toLowerCase());
    return OTHER_ESCAPES[text] ?? refuse(`\\${text} in a regex has no other spelling`, word);
  }

  return choice(0);
}

const isAnyRun = (node: RegexNode | undefined): boolean =>
  node?.kind === "repeat" && node.body.kind === "any" && node.min === 0 && node.max === Infinity;

/** Without the anchors that stand at that edge, where a whole match makes them idle. */
export function unanchored(node: RegexNode, edge: "start" | "end"): RegexNode {
  if (node.kind === edge) return sequence([]);
  if (node.kind === "sequence") {
    const at = edge === "start" ? 0 : node.items.length - 1;
    return sequence(
      node.items.map((item, index) => (index === at ? unanchored(item, edge) : item)),
    );
  }
  if (node.kind !== "choice") return node;
  const all = node.options.map((option) => unanchored(option, edge));
  const options = all.filter((option) => itemsOf(option).length > 0);
  const body: RegexNode = options.length > 1 ? { kind: "choice", options } : sequence(options);
  // Several systems reject an empty alternative.
  const isOptional = options.length > 0 && options.length < all.length;
  return isOptional ? { kind: "repeat", body, min: 0, max: 1 } : body;
}

/** A regex that is found in just the texts that `tree` matches from end to end. */
export function anchored(tree: RegexNode): RegexNode {
  if (tree.kind === "choice") return { kind: "choice", options: tree.options.map(anchored) };
  const items = [...itemsOf(unanchored(unanchored(tree, "start"), "end"))];
  if (items.length > 1 && isAnyRun(items[0])) items.shift();
  else items.unshift({ kind: "start" });
  if (isAnyRun(items.at(-1))) items.pop();
  else items.push({ kind: "end" });
  return sequence(items);
}
