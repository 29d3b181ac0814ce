// What the bundles give Chevrotain 11 in place of lodash-es, whose general versions take most of
// the time that building the parser does. Chevrotain 12 does without lodash, but needs Node 22.
type List<Item> = readonly Item[] | undefined;
type Collection<Item> = List<Item> | Readonly<Record<string, Item>>;
type Each<Item, Result = unknown> = (item: Item, index: number) => Result;

export const { assign, keys } = Object;
export const { isArray } = Array;

export const isFunction = (value: unknown): boolean => typeof value === "function";
export const isObject = (value: unknown): boolean => Object(value) === value;
export const isRegExp = (value: unknown): boolean => value instanceof RegExp;
export const isString = (value: unknown): boolean => typeof value === "string";
export const isUndefined = (value: unknown): boolean => value === undefined;
export const identity = <Value>(value: Value): Value => value;
export const noop = (): void => {};

export const has = (object: object | undefined, key: string): boolean =>
  Object.hasOwn(object ?? {}, key);
export const values = <Item>(all: Collection<Item>): Item[] => Object.values(all ?? []);
export const isEmpty = (all: Collection<unknown>): boolean =>
  (isArray(all) ? all : values(all)).length === 0;
export const clone = (all: object): object => (isArray(all) ? all.slice() : { ...all });

export function forEach<Item>(
  all: Collection<Item>,
  visit: (item: Item, key: number | string) => unknown,
): void {
  if (isArray(all)) all.every((item: Item, index) => visit(item, index) !== false);
  else Object.entries(all ?? {}).every(([key, item]) => visit(item, key) !== false);
}

export function pickBy<Item>(
  all: Record<string, Item>,
  keeps: (item: Item) => boolean,
): Record<string, Item> {
  const picked: Record<string, Item> = {};
  for (const key in all) if (keeps(all[key] as Item)) picked[key] = all[key] as Item;
  return picked;
}

export function defaults(object: Record<string, unknown>, others: Record<string, unknown>): object {
  for (const key in others) if (object[key] === undefined) object[key] = others[key];
  return object;
}

export function groupBy<Item>(list: Item[], keyOf: (item: Item) => string): Record<string, Item[]> {
  const groups: Record<string, Item[]> = {};
  for (const item of list) (groups[keyOf(item)] ??= []).push(item);
  return groups;
}

export function difference<Item>(list: Item[], others: Item[]): Item[] {
  const unwanted = new Set(others);
  return list.filter((item) => !unwanted.has(item));
}

export const reduce = <Item, Sum>(
  list: List<Item> = [],
  add: (sum: Sum, item: Item, index: number) => Sum,
  start: Sum,
): Sum => list.reduce(add, start);
export const map = <Item, Result>(list: List<Item> = [], make: Each<Item, Result>): Result[] =>
  list.map(make);
export const flatMap = <Item, Result>(
  list: List<Item> = [],
  make: Each<Item, Result[]>,
): Result[] => list.flatMap(make);
export const filter = <Item>(list: List<Item> = [], keeps: Each<Item>): Item[] =>
  list.filter(keeps);
export const reject = <Item>(list: List<Item>, drops: Each<Item>): Item[] =>
  filter(list, (item, index) => !drops(item, index));
export const find = <Item>(list: List<Item>, fits: Each<Item>): Item | undefined =>
  list?.find(fits);
export const every = <Item>(list: List<Item> = [], holds: Each<Item>): boolean => list.every(holds);
export const some = <Item>(list: List<Item> = [], holds: Each<Item>): boolean => list.some(holds);
export const includes = <Item>(list: List<Item> = [], item: Item): boolean => list.includes(item);
export const indexOf = <Item>(list: List<Item> = [], item: Item): number => list.indexOf(item);
export const compact = <Item>(list: List<Item>): Item[] => filter(list, Boolean);
export const flatten = <Item>(list: List<Item[]> = []): Item[] => list.flat();
export const uniq = <Item>(list: List<Item>): Item[] => [...new Set(list)];
export const first = <Item>(list: List<Item>): Item | undefined => list?.[0];
export const last = <Item>(list: List<Item>): Item | undefined => list?.at(-1);
export const drop = <Item>(list: List<Item> = [], count = 1): Item[] => list.slice(count);
export const dropRight = <Item>(list: List<Item> = []): Item[] => list.slice(0, -1);
