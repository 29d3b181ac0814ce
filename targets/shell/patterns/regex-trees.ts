import {
  type CharacterSet,
  characterSet,
  type Glob,
  type RegexNode,
  setHas,
  type Unknown,
} from "../../../grammar/ir/index.ts";
import type { Word } from "../sh/words.ts";
import { literalPart, STAR } from "./globs.ts";
import { caseless, codeOf, isAscii, listable, withoutSlash } from "./sets.ts";

/** A regex that may hold values known only at run time, which stand for themselves. */
export type Tree =
  | Exclude<RegexNode, { kind: "sequence" | "choice" | "repeat" | "group" }>
  | { readonly kind: "value"; readonly word: Word }
  | { readonly kind: "sequence"; readonly items: readonly Tree[] }
  | { readonly kind: "choice"; readonly options: readonly Tree[] }
  | { readonly kind: "repeat"; readonly body: Tree; readonly min: number; readonly max: number }
  | { readonly kind: "group"; readonly body: Tree; readonly index: number };

const MOST_BRANCHES = 64;

export const itemsOf = (tree: Tree): readonly Tree[] =>
  tree.kind === "sequence" ? tree.items.flatMap(itemsOf) : [tree];
export const sequence = (...items: readonly Tree[]): Tree => ({
  kind: "sequence",
  items: items.flatMap(itemsOf),
});
export const choice = (options: readonly Tree[]): Tree =>
  options.length === 1 && options[0] ? options[0] : { kind: "choice", options };
export const literal = (text: string): Tree => ({ kind: "text", text });
export const repeat = (body: Tree, min = 0, max = Infinity): Tree => ({
  kind: "repeat",
  body,
  min,
  max,
});

export const ANYTHING = repeat({ kind: "any" });
export const NOT_SLASH = characterSet([[0x2f, 0x2f]], true);
const FOLDERS = repeat(sequence(repeat(NOT_SLASH), literal("/")));
const WORD = characterSet([
  [0x30, 0x39],
  [0x41, 0x5a],
  [0x5f, 0x5f],
  [0x61, 0x7a],
]);
const NOT_WORD: CharacterSet = { ...WORD, negated: true };

/** Rewrites from the leaves up. */
function mapTree(tree: Tree, change: (node: Tree) => Tree): Tree {
  const inside = (child: Tree): Tree => mapTree(child, change);
  if (tree.kind === "sequence") return change({ ...tree, items: tree.items.map(inside) });
  if (tree.kind === "choice") return change({ ...tree, options: tree.options.map(inside) });
  return change("body" in tree ? { ...tree, body: inside(tree.body) } : tree);
}

export function someNode(tree: Tree, predicate: (node: Tree) => boolean): boolean {
  if (predicate(tree)) return true;
  const children =
    tree.kind === "sequence"
      ? tree.items
      : tree.kind === "choice"
        ? tree.options
        : "body" in tree
          ? [tree.body]
          : [];
  return children.some((child) => someNode(child, predicate));
}

const ungrouped = (tree: Tree): Tree =>
  mapTree(tree, (node) => (node.kind === "group" ? node.body : node));

function bothCases(character: string): Tree {
  const cases = [character.toLowerCase(), character.toUpperCase()].filter(
    (form) => [...form].length === 1,
  );
  const set = characterSet([character, ...cases].map((form) => [codeOf(form), codeOf(form)]));
  return new Set([character, ...cases]).size > 1 ? set : literal(character);
}

export const caselessTree = (tree: Tree): Tree =>
  mapTree(tree, (node) => {
    if (node.kind === "text") return sequence(...[...node.text].map(bothCases));
    return node.kind === "set" ? caseless(node) : node;
  });

export const hasOtherLetters = (tree: Tree): boolean =>
  someNode(
    tree,
    (node) =>
      node.kind === "text" &&
      [...node.text].some((one) => codeOf(one) > 0x7f && bothCases(one).kind === "set"),
  );

/** The tree as it has to read when it may match only within the last component of a path. */
export const withinName = (tree: Tree): Tree =>
  mapTree(tree, (node) => {
    if (node.kind === "any") return NOT_SLASH;
    if (node.kind === "set") return withoutSlash(node);
    return node.kind === "text" && node.text.includes("/") ? characterSet([]) : node;
  });

/** Whether the first or last character that the node matches is certain to be, or not be, a word's. */
export function edgeIsWord(node: Tree | undefined, edge: 0 | -1): boolean | undefined {
  const agree = (answers: (boolean | undefined)[]): boolean | undefined =>
    new Set(answers).size === 1 ? answers[0] : undefined;
  switch (node?.kind) {
    case "text":
      return setHas(WORD, codeOf([...node.text].at(edge) ?? ""));
    case "set": {
      const set = listable(node);
      const codes = Array.from({ length: 0x80 }, (_, code) => code + 1).filter((code) =>
        setHas(set, code),
      );
      return agree([...codes.map((code) => setHas(WORD, code)), ...(isAscii(set) ? [] : [false])]);
    }
    case "start":
    case "end":
      return false;
    case "sequence":
      return edgeIsWord(node.items.at(edge), edge);
    case "choice":
      return agree(node.options.map((option) => edgeIsWord(option, edge)));
    case "group":
      return edgeIsWord(node.body, edge);
    case "repeat":
      return node.min > 0 ? edgeIsWord(node.body, edge) : undefined;
    default:
      return undefined;
  }
}

/** Multiplies out the choices that hold a node of interest, unless that makes too many branches. */
function branchesOf(tree: Tree, matters: (node: Tree) => boolean): Tree[][] {
  if (tree.kind === "choice" && someNode(tree, matters))
    return tree.options.flatMap((option) => branchesOf(option, matters));
  if (tree.kind !== "sequence") return [[tree]];
  return tree.items.reduce<Tree[][]>(
    (heads, item) => {
      const tails = branchesOf(item, matters);
      if (heads.length * tails.length > MOST_BRANCHES) return heads.map((head) => [...head, item]);
      return heads.flatMap((head) => tails.map((tail) => [...head, ...tail]));
    },
    [[]],
  );
}

const isBoundary = (node: Tree): boolean => node.kind === "boundary";

/** What `\b` comes to, where all that matters is whether the regex is found. */
function boundaryAt(items: readonly Tree[], at: number): Tree {
  const [before, after] = [edgeIsWord(items[at - 1], -1), edgeIsWord(items[at + 1], 0)];
  if (before !== undefined && after !== undefined)
    return before === after ? characterSet([]) : sequence();
  if (at === 0 && after !== undefined) return after ? choice([{ kind: "start" }, NOT_WORD]) : WORD;
  if (at === items.length - 1 && before !== undefined)
    return before ? choice([NOT_WORD, { kind: "end" }]) : WORD;
  return { kind: "boundary" };
}

/** A regex that is found in the same texts, with no groups, and no `\b` that can be done without. */
export function forSearching(regex: Tree): Tree {
  const branches = branchesOf(ungrouped(regex), isBoundary);
  return choice(
    branches.map((items) =>
      sequence(...items.map((item, at) => (isBoundary(item) ? boundaryAt(items, at) : item))),
    ),
  );
}

const isAnchor = (node: Tree): boolean => node.kind === "start" || node.kind === "end";

/** The regex's alternatives, with anchors out of their groups and never doubled: Apple's awk misreads those. */
const anchoredBranches = (regex: Tree): Tree[][] =>
  branchesOf(regex, isAnchor).map((items) =>
    items.filter((item, at) => !isAnchor(item) || item.kind !== items[at - 1]?.kind),
  );

/** Alternatives that match a whole text where the regex is found in it, if its anchors are at its ends. */
export function wholeMatches(regex: Tree, filler: Tree): Tree[] | undefined {
  const wholes = anchoredBranches(regex).map((items) => {
    const [isAtStart, isAtEnd] = [items[0]?.kind === "start", items.at(-1)?.kind === "end"];
    const middle = items.slice(Number(isAtStart), isAtEnd ? -1 : undefined);
    return sequence(...(isAtStart ? [] : [filler]), ...middle, ...(isAtEnd ? [] : [filler]));
  });
  return wholes.some((whole) => someNode(whole, isAnchor)) ? undefined : wholes;
}

/** Globs, with wildcards that cross `/`, that match what the tree does, if a few are enough. */
export function globsOf(tree: Tree, most: number): Glob[] | undefined {
  const product = (items: readonly Tree[]): Glob[] | undefined =>
    items.reduce<Glob[] | undefined>(
      (heads, item) => {
        const tails = heads && globsOf(item, most);
        if (!heads || !tails || heads.length * tails.length > most) return undefined;
        return heads.flatMap((head) => tails.map((tail) => [...head, ...tail]));
      },
      [[]],
    );
  const union = (lists: (Glob[] | undefined)[]): Glob[] | undefined => {
    const globs = lists.flatMap((list) => list ?? []);
    return lists.includes(undefined) || globs.length > most ? undefined : globs;
  };
  switch (tree.kind) {
    case "text":
      return [[literalPart(tree.text)]];
    case "any":
    case "set":
      return [[tree]];
    case "sequence":
      return product(tree.items);
    case "choice":
      return union(tree.options.map((option) => globsOf(option, most)));
    case "repeat": {
      const { body, min, max } = tree;
      const times = (count: number): Glob[] | undefined =>
        product(Array.from({ length: count }, () => body));
      if (min > 16) return undefined;
      if (body.kind === "any" && max === Infinity)
        return times(min)?.map((head) => [...head, STAR]);
      return max - min < most
        ? union(Array.from({ length: max - min + 1 }, (_, more) => times(min + more)))
        : undefined;
    }
    default:
      return undefined;
  }
}

/** A `path` pattern as a regex. `valueOf` gives the word for a value in it. */
export function treeOfGlob(glob: Glob, valueOf: (value: Unknown) => Word): Tree {
  const items = glob.map((part): Tree => {
    if (part.kind === "star") return repeat(NOT_SLASH);
    if (part.kind === "folders") return FOLDERS;
    if (part.kind === "rest") return sequence(FOLDERS, repeat(NOT_SLASH, 1));
    if (part.kind === "text") return literal(part.text);
    return "value" in part ? { kind: "value", word: valueOf(part.value) } : withinName(part);
  });
  return sequence(...items);
}

/** Whether a locale could change what it matches: which characters are letters, or how many there are. */
export function mindsLocale(tree: Tree): boolean {
  const isOpen = (node: Tree): boolean =>
    node.kind === "any" || (node.kind === "set" && node.negated);
  const hasLetters = (node: Tree): boolean =>
    node.kind === "boundary" ||
    (node.kind === "set" && node.ranges.some(([from, to]) => to > 0x40 && to > from));
  const counted = mapTree(tree, (node) =>
    node.kind === "repeat" && node.max === Infinity && node.min < 2 && isOpen(node.body)
      ? sequence()
      : node,
  );
  return someNode(tree, hasLetters) || someNode(counted, isOpen);
}
