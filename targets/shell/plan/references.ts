// A reference file counts as it was before the search. find reads it then; a script reads it later.
import {
  actionsOf,
  conditionsOf,
  type NodeOf,
  operandsOf,
  type Search,
  someExpression,
} from "../../../grammar/ir/index.ts";
import type { Context } from "../context.ts";
import type { Walk } from "../find/walk.ts";
import { lastComponent } from "../values.ts";
import { isWriter, mayChangeFiles } from "./effects.ts";

type Comparison = NodeOf<"relativeAge" | "sameAs">;

const someReference = (search: Search, predicate: (test: Comparison) => boolean): boolean =>
  conditionsOf(search).some((condition) =>
    someExpression(
      condition,
      (test) => (test.kind === "relativeAge" || test.kind === "sameAs") && predicate(test),
    ),
  );

/** The test lets only files of another age reach the steps, so they are never given the reference. */
const sparesReference = ({ types, where }: Search, test: Comparison): boolean =>
  test.kind === "relativeAge" &&
  test.stamp === "modified" &&
  types.every((type) => type === "file") &&
  operandsOf("and", where).includes(test);

/** Says that reference files are read after steps have begun, which may have changed them. */
export function readReferencesLate({ context, search, isListing }: Walk): void {
  if (!mayChangeFiles(search) || (isListing && search.sorted)) return;
  if (someReference(search, (test) => !sparesReference(search, test))) context.need("frozen");
}

/** Output files are emptied before find starts, and one of them may be a reference. */
export function protectReferences(context: Context, search: Search): void {
  const outputs = actionsOf(search)
    .filter(isWriter)
    .flatMap(({ to }) => (to ? [lastComponent(to)] : []));
  const mayBeOutput = ({ file }: Comparison): boolean => {
    const name = lastComponent(file);
    return outputs.some((output) => output === undefined || name === undefined || output === name);
  };
  if (someReference(search, mayBeOutput)) context.need("frozen");
}
