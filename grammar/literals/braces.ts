import type { Span } from "../ir/index.ts";
import { LIMITS, nestedTooDeeply, queryTooLarge, tooManyAlternatives } from "../limits.ts";

/** How many wildcards and texts of a pattern weigh as much as one test. */
export const PARTS_PER_NODE = 8;

export type Punctuation = "{" | "," | "}";

interface Choice<Item> {
  readonly options: Sequence<Item>[];
}

type Sequence<Item> = ({ readonly item: Item } | Choice<Item>)[];

/** Every alternative that braces spell. Braces with no comma, or with no partner, are text. */
export function expandBraces<Item extends object>(
  items: readonly (Item | Punctuation)[],
  asText: (sign: Punctuation) => Item,
  span: Span,
): Item[][] {
  const tree = group(items, asText, span);
  const { alternatives, length } = measure(tree);
  if (alternatives > LIMITS.alternatives) throw tooManyAlternatives(span);
  if (length > LIMITS.nodes * PARTS_PER_NODE) throw queryTooLarge(span);
  return expand(tree);
}

/** The indexes of the braces and commas that make alternatives. */
function findSyntax(items: readonly unknown[]): Set<number> {
  const syntax = new Set<number>();
  const open: number[][] = [];
  items.forEach((item, index) => {
    if (item === "{") open.push([index]);
    else if (item === ",") open.at(-1)?.push(index);
    else if (item === "}") {
      const signs = open.pop() ?? [];
      if (signs.length > 1) for (const sign of [...signs, index]) syntax.add(sign);
    }
  });
  return syntax;
}

function group<Item extends object>(
  items: readonly (Item | Punctuation)[],
  asText: (sign: Punctuation) => Item,
  span: Span,
): Sequence<Item> {
  const syntax = findSyntax(items);
  const root: Sequence<Item> = [];
  const open: Choice<Item>[] = [];
  items.forEach((item, index) => {
    const current = open.at(-1)?.options.at(-1) ?? root;
    if (typeof item !== "string") current.push({ item });
    else if (!syntax.has(index)) current.push({ item: asText(item) });
    else if (item === ",") open.at(-1)?.options.push([]);
    else if (item === "}") open.pop();
    else {
      const choice: Choice<Item> = { options: [[]] };
      current.push(choice);
      if (open.push(choice) > LIMITS.nesting) throw nestedTooDeeply(span);
    }
  });
  return root;
}

/** How many alternatives there would be, and how many items in all of them together. */
function measure<Item>(sequence: Sequence<Item>): { alternatives: number; length: number } {
  let [alternatives, length] = [1, 0];
  for (const entry of sequence) {
    const options =
      "options" in entry ? entry.options.map(measure) : [{ alternatives: 1, length: 1 }];
    const ways = options.reduce((sum, option) => sum + option.alternatives, 0);
    const added = options.reduce((sum, option) => sum + option.length, 0);
    [alternatives, length] = [alternatives * ways, length * ways + added * alternatives];
  }
  return { alternatives, length };
}

function expand<Item>(sequence: Sequence<Item>): Item[][] {
  let results: Item[][] = [[]];
  for (const entry of sequence) {
    if ("item" in entry) for (const result of results) result.push(entry.item);
    else {
      const endings = entry.options.flatMap(expand);
      results = results.flatMap((result) => endings.map((ending) => result.concat(ending)));
    }
  }
  return results;
}
