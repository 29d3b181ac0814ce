import fc from "fast-check";

/** One of the values. Failures shrink towards the first. */
export const pick = (...values) => fc.constantFrom(...values);

const arbitrary = (value) => (value instanceof fc.Arbitrary ? value : fc.constant(value));

/** One of `[weight, value or arbitrary]`; a weight of 0 or false rules one out. */
export const weighted = (...options) =>
  fc.oneof(
    { withCrossShrink: true },
    ...options
      .filter(([weight]) => weight)
      .map(([weight, value]) => ({ weight, arbitrary: arbitrary(value) })),
  );

// prettier-ignore
const FEATURES = [
  "git", "exists", "except", "move", "copy", "rename", "total", "human", "normalization", "replace",
  "delete", "sorted", "follow", "lines", "loops", "locked", "binary", "plain",
];

export const FAVORED = process.env.FINDC_FAVOR?.split(",").filter(Boolean) ?? [];

const unknown = FAVORED.find((feature) => !FEATURES.includes(feature));
if (unknown) throw new Error(`FINDC_FAVOR takes ${FEATURES.join(", ")}; not ${unknown}`);

/** The usual weight, or a greater one if FINDC_FAVOR names the feature. */
export const favor = (feature, usual, favored = usual * 15) =>
  FAVORED.includes(feature) ? favored : usual;

/** The value `percent` times in a hundred, and otherwise nothing. */
export const sometimes = (percent, value) => weighted([100 - percent, ""], [percent, value]);

/** A template whose holes are arbitraries. */
export const text = (strings, ...holes) =>
  fc.tuple(...holes.map(arbitrary)).map((values) => String.raw({ raw: strings }, ...values));

export const several = (item, minLength, maxLength, separator) =>
  fc.array(item, { minLength, maxLength }).map((items) => items.join(separator));

/** The text as a findc string, with `§name` for a parameter. */
export function quote(value) {
  const escaped = value
    .replace(/[\\"$]/g, "\\$&")
    .replaceAll("\n", "\\n")
    .replaceAll("\t", "\\t");
  return `"${escaped.replace(/§(dir|ext|text)/g, "$${$1}")}"`;
}
