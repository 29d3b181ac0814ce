// `replace` and `rename` as sed's `s` command.
import type { Needle, NodeOf } from "../../../grammar/ir/index.ts";
import { type Context, Refusal } from "../context.ts";
import { BASIC, EXTENDED, RegexPrinter } from "../patterns/regex-printer.ts";
import { caselessTree, someNode } from "../patterns/regex-trees.ts";
import { needleTree } from "../predicates/contents.ts";
import { assign, command, pipe, silently, test, when } from "../sh/statements.ts";
import { concat, keyOf, textOf, type Word } from "../sh/words.ts";
import { demand, escaped, refuseNul, textWord, unknownPiece } from "../values.ts";

const EDGES = { gnu: ["\\<", "\\>"], bsd: ["[[:<:]]", "[[:>:]]"] } as const;

function wordEdges(context: Context): readonly [Word, Word] {
  if (context.has("sed \\<")) return EDGES.gnu;
  if (context.has("sed [[:<:]]")) return EDGES.bsd;
  const edge = (wanted: string, side: 0 | 1): Word => {
    const isBsd = pipe(command("echo", "a"), silently(command("sed", `/${EDGES.bsd[side]}/d`)));
    return context.define(wanted, wanted, ({ name }) =>
      when(isBsd, assign(name, EDGES.bsd[side]), assign(name, EDGES.gnu[side])),
    );
  };
  return [edge("word_start", 0), edge("word_end", 1)];
}

/** To sed, an empty regex is the last one used. */
function demandText(context: Context, needle: Needle): void {
  if (needle.kind !== "literal" || needle.text.some((part) => typeof part === "string")) return;
  const [first] = needle.text;
  if (typeof first !== "object" || first.kind !== "parameter") return;
  context.check(
    demand(test("-n", textWord(context, needle.text)), first.name, "must not be empty"),
  );
}

export interface Substitution {
  readonly options: readonly Word[];
  readonly regex: Word;
  /** `s/…/…/`, with no flag. */
  readonly script: Word;
}

export function substitution(context: Context, step: NodeOf<"replace" | "rename">): Substitution {
  const { replacement, span } = step;
  const needle: Needle = step.kind === "replace" ? step.needle : step.regex;
  const tree = needleTree(context, needle);
  if (needle.ignoreCase && someNode(tree, ({ kind }) => kind === "value")) {
    throw new Refusal(
      "`ignoring case` with a value that is not known yet",
      "POSIX sed always minds case; give the value with --set",
      span,
    );
  }
  demandText(context, needle);
  const isExtended = needle.kind === "regex" && context.has("sed -E");
  const hasEdges = context.dialect.hasOneOf("sed \\<", "sed [[:<:]]");
  const flavour = {
    ...(isExtended ? EXTENDED : BASIC),
    isForLines: step.kind === "replace",
    host: "sed",
    ...(hasEdges && { wordEdges: () => wordEdges(context) }),
  } as const;
  const printer = new RegexPrinter(context, flavour, span);
  const regex = printer.print(needle.ignoreCase ? caselessTree(tree) : tree);
  const parts = replacement.map((part): Word => {
    if (typeof part === "string")
      return part
        .replace(/[\\&/]/g, "\\$&")
        .replaceAll("\n", context.has("sed \\n") ? "\\n" : "\\\n");
    if (part.kind !== "group")
      return escaped(context, [unknownPiece(context, part)], "replacement");
    const number = printer.groupNumbers.get(part.index);
    if (number !== undefined && number > 9)
      throw new Refusal("this replacement", "sed can refer to only nine groups", span);
    return part.index === 0 ? "&" : number === undefined ? "" : `\\${number}`;
  });
  const script = concat("s/", regex, "/", ...parts, "/");
  refuseNul(script, "this replacement", span);
  if (keyOf(regex).includes("\n") || keyOf(regex) === "")
    throw new Refusal(
      "this regex",
      "sed cannot read a regex that is empty or holds a line break",
      span,
    );
  const isPlainText = /^[\w -]*$/.test(textOf(regex) ?? "?");
  return { options: isExtended && !isPlainText ? ["-E"] : [], regex, script };
}
