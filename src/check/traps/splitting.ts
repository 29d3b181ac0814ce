import type { SyntaxNode } from "unbash";
import type { PlacedFind } from "../../reader/index.ts";
import { placeOfPath } from "../places/evidence.ts";
import type { Problem } from "../problem.ts";
import { passesNamesOn, terminatorOf } from "./expression.ts";
import type { Setting } from "./trap.ts";

const SHELLCHECK = { loop: 2044, operands: 2046 };

/** The kernel and the package manager choose these names, and put no spaces in them. */
const hasPlainNames = (find: PlacedFind) =>
  find.starts.length > 0 &&
  find.starts.every(({ source }) => {
    const path = source.replaceAll(/["']/g, "");
    return (
      placeOfPath(path)?.[0]?.system === "gnu" ||
      /^\/(?:dev|s?bin|lib\w*|usr\/(?:s?bin|lib\w*))\b/.test(path)
    );
  });

const isRemoval = (node: SyntaxNode | undefined) =>
  node?.type === "Command" &&
  /^(?:sudo )?rm /.test([node.name, ...node.args].map((word) => word?.text).join(" "));

/** `for f in $(find …)` and `rm $(find …)`. */
export function* splitNames(find: PlacedFind, { script }: Setting): Iterable<Problem> {
  if (terminatorOf(find) !== "\n" || !find.pipeline.every(passesNamesOn) || hasPlainNames(find))
    return;
  if (
    !/(?:\$\(|`)\s*(?:\w+ )?$/.test(
      find.script.slice(Math.max(0, find.span.start - 80), find.span.start),
    )
  )
    return;
  const nodes = script.around(find.span);
  const at = nodes.findIndex(({ type }) => type === "CommandExpansion");
  const [expansion, word, user] = at < 0 ? [] : nodes.slice(at);
  const isLoop = user?.type === "For";
  if (!expansion || word?.type !== "Word" || !(isLoop || isRemoval(user))) return;
  if (/\bIFS=(?!\S*\s+read\b)/.test(script.text.slice(0, find.span.start))) return;
  const better = isLoop
    ? "use -exec, or -print0 and `while IFS= read -r -d ''`"
    : "use -exec rm … {} +";
  yield {
    rule: "split-names",
    span: { start: expansion.pos, end: expansion.end },
    message: `the shell splits find's output at spaces, so ${isLoop ? "the loop" : "rm"} gets such a name in pieces; ${better}`,
    isMild: isLoop,
    shellcheck: isLoop ? SHELLCHECK.loop : SHELLCHECK.operands,
  };
}
