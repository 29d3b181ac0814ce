import { warning, type Diagnostic } from "../diagnostics.ts";
import { fieldsOf, type Leaf, type Span } from "../ir/index.ts";
import { DIRECTORY, outcomesOf, typeSet } from "../ir/type-sets.ts";
import { otherKind, type Reading } from "./reading.ts";

const MESSAGE = "A directory's size is that of its list of names, not of what is in it";

function sizesIn(leaf: Leaf): Span[] {
  if (leaf.kind === "total" || (leaf.kind === "compare" && leaf.measure === "size"))
    return [leaf.span];
  return fieldsOf(leaf).flatMap(({ name, span }) => (name === "size" ? [span] : []));
}

/** `directories where size > 1 GB` finds nothing. */
export function directorySizes(reading: Reading): Diagnostic[] {
  const { search, leaves } = reading;
  const onDirectories = leaves.flatMap(([leaf, types]) => (types === DIRECTORY ? [leaf] : []));
  const isZero = (leaf: Leaf): boolean =>
    leaf.kind === "compare" && leaf.measure === "size" && leaf.operator === "=" && !leaf.amount;
  const zero = onDirectories.find(isZero);
  if (zero) {
    const fix = { span: zero.span, replacement: "empty" };
    return [warning("directory-size", MESSAGE, zero.span, "Write `empty`.", fix)];
  }
  const matching = typeSet(search.types) & outcomesOf(search.where).ifTrue;
  const sorting = search.sorted?.key === "size" && matching === DIRECTORY && search.sorted.span;
  const span = onDirectories.flatMap(sizesIn)[0] ?? sorting;
  if (!span) return [];
  const hint = 'Search for `files`, or measure each directory with `run "du -sh {path}"`.';
  const fix = typeSet(search.types) === DIRECTORY ? otherKind(reading, "files") : undefined;
  return [warning("directory-size", MESSAGE, span, hint, fix)];
}
