import type { Command, For, SyntaxNode } from "unbash";
import type { PlacedFind } from "../../reader/index.ts";
import type { Problem } from "../problem.ts";
import { type Edit, insert, replace, slice } from "../text/edits.ts";
import { setsSeparators, spanOf, walk } from "../text/syntax.ts";
import { passesNamesOn, printing, printsImplicitly, terminatorOf } from "./expression.ts";
import { hasPlainNames } from "./names.ts";
import type { Setting } from "./trap.ts";

const SHELLCHECK = { loop: 2044, operands: 2046 };
/** A loop that is piped into runs in a subshell, and its body shares the list as its input. */
const NEEDS_OWN_SHELL =
  /\w\+?=|\(\(|(?:^|[\s;&|{])(?:exit|return|break|die|read|ssh|ffmpeg|source|\.|cd|set|let|eval|wait)(?=[\s;]|$)|&\s*$/m;

const isRemoval = (node: SyntaxNode | undefined): node is Command =>
  node?.type === "Command" &&
  /^(?:sudo )?rm /.test([node.name, ...node.args].map((word) => word?.text).join(" "));

/** `find … | while IFS= read -r f`, with each `$f` in quotes. */
function asReadLoop(find: PlacedFind, loop: For, list: SyntaxNode): Edit[] | undefined {
  const { script } = find;
  if (loop.wordlist?.length !== 1 || NEEDS_OWN_SHELL.test(slice(script, spanOf(loop.body))))
    return undefined;
  const name = loop.name.value;
  const last = find.pipeline.at(-1)?.span ?? find.commandSpan;
  const edits = [
    replace({ start: loop.pos, end: find.commandSpan.start }, ""),
    replace({ start: last.end, end: list.end }, ` | while IFS= read -r ${name}`),
  ];
  const use = new RegExp(String.raw`^\$(?:${name}$|\{${name}\b)`);
  walk(loop.body, (node, ancestors) => {
    const isUse = /Expansion$/.test(node.type) && use.test(slice(script, spanOf(node)));
    if (isUse && ancestors.at(-1)?.type === "Word")
      edits.push(insert(node.pos, '"'), insert(node.end, '"'));
  });
  return edits;
}

/** `find … -exec rm -f {} +` */
function asExec(find: PlacedFind, removal: Command, list: SyntaxNode): Edit[] | undefined {
  const others = removal.args.filter(({ pos }) => pos !== list.pos);
  const isPlain = others.every(({ text, pos }) => text.startsWith("-") && pos < list.pos);
  if (!isPlain || !printsImplicitly(find) || find.pipeline.length > 0) return undefined;
  const command = find.script.slice(removal.pos, list.pos).trim();
  return [
    replace({ start: removal.pos, end: find.commandSpan.start }, ""),
    ...printing(find, `-exec ${command} {} +`),
    replace({ start: find.commandSpan.end, end: list.end }, ""),
  ];
}

/** `for f in $(find …)` and `rm $(find …)`. */
export function* splitNames(find: PlacedFind, { script }: Setting): Iterable<Problem> {
  if (terminatorOf(find) !== "\n" || !find.pipeline.every(passesNamesOn)) return;
  const above = script.text.slice(0, find.commandSpan.start);
  if (!/(?:\$\(|`)\s*$/.test(above.slice(-80)) || setsSeparators(above)) return;
  const nodes = script.around(find.span);
  const at = nodes.findIndex(({ type }) => type === "CommandExpansion");
  const [list, word, user] = at < 0 ? [] : nodes.slice(at);
  if (!list || word?.type !== "Word" || !(user?.type === "For" || isRemoval(user))) return;
  const isLoop = user.type === "For";
  if (hasPlainNames(find, script, slice(script.text, spanOf(user)))) return;

  const last = find.pipeline.at(-1)?.span ?? find.commandSpan;
  const isAlone =
    word.pos === list.pos &&
    word.end === list.end &&
    !find.script.slice(last.end, list.end - 1).trim();
  const canMove = isAlone && !slice(find.script, spanOf(list)).match(/^`.*\\/s);
  const edits = canMove
    ? isLoop
      ? asReadLoop(find, user, list)
      : asExec(find, user, list)
    : undefined;
  const better = isLoop ? "read them with `while IFS= read -r`" : "use -exec rm … {} +";
  yield {
    rule: "split-names",
    span: spanOf(list),
    message: `the shell splits find's output at spaces, so ${isLoop ? "the loop" : "rm"} gets such a name in pieces`,
    isMild: isLoop,
    shellcheck: isLoop ? SHELLCHECK.loop : SHELLCHECK.operands,
    edits,
    notes: edits ? [] : [better],
  };
}
