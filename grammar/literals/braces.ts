import type { Span } from "../ir/index.ts";
import { LIMITS, nestedTooDeeply, tooManyAlternatives } from "../limits.ts";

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
  if (count(tree) > LIMITS.alternatives) throw tooManyAlternatives(span);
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

function count<Item>(sequence: Sequence<Item>): number {
  let product = 1;
  for (const entry of sequence) {
    if ("options" in entry) product *= entry.options.reduce((sum, one) => sum + count(one), 0);
  }
  return product;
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
