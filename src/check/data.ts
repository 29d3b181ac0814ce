// Values that were parsed from JSON or YAML, whose shape is not known.

export type Data = Readonly<Record<string, unknown>>;

export const isData = (value: unknown): value is Data =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const valueAt = (value: unknown, ...path: readonly string[]): unknown =>
  path.reduce((outer, key) => (isData(outer) ? outer[key] : undefined), value);

export const listOf = (value: unknown): unknown[] => [value ?? []].flat();

/** The offset that an error of `JSON.parse` names, if it names one. */
export function offsetOfJsonError(problem: unknown): number | undefined {
  const offset = /position (\d+)/.exec(String(problem))?.[1];
  return offset === undefined ? undefined : Number(offset);
}

/** Every string and number in the value, as one text. */
export function textOf(value: unknown, separator = ", "): string {
  const inner = isData(value) ? Object.values(value) : value;
  return Array.isArray(inner)
    ? inner.map((item) => textOf(item, separator)).join(separator)
    : String(inner ?? "");
}
