import { warning } from "../../grammar/diagnostics.ts";
import { isField, joinLiterals, not } from "../../grammar/ir/index.ts";
import type { Expression, Field, PathTemplate } from "../../grammar/ir/index.ts";
import { outcomesOf, typesIn } from "../../grammar/ir/type-sets.ts";
import { effect, holdsBraces } from "../reader/meaning/actions.ts";
import { followOf, pathOf } from "../reader/meaning/reader.ts";
import { optionNamed } from "../reader/syntax/options.ts";
import type { Word } from "../reader/syntax/types.ts";
import { readArguments, shortName } from "../reader/tools/arguments.ts";
import { isPlain, type Use } from "./idioms.ts";

/** The word as a path in which the placeholder stands for the entry. */
function templateOf(word: Word, placeholder: string | undefined, { reader }: Use): PathTemplate {
  const { home, text, span } = pathOf(word, reader);
  const path: Field = { kind: "field", name: "path", span };
  const parts = text.flatMap((part): PathTemplate["template"] =>
    typeof part === "string" && placeholder
      ? part.split(placeholder).flatMap((piece, at) => (at > 0 ? [path, piece] : [piece]))
      : [part],
  );
  return { home, template: joinLiterals(parts), span };
}

/**
 * `test -e PATH` is `exists`, but for a broken link, which `-o -L PATH` takes in. `use.call` is
 * whole. With `fromParent`, it runs in the entry's directory.
 */
export function existence(use: Use, fromParent: boolean): Expression | undefined {
  const { call, reader, span } = use;
  if (!isPlain(call) || (call.program !== "test" && call.program !== "[")) return undefined;
  const words = call.words.slice(1, call.program === "[" ? -1 : undefined);
  const path = words.at(-1);
  const form = words.map(({ value, source }) => (source === path?.source ? "X" : value)).join(" ");
  if (!path || path.splits || !/^(?:! -e X|-e X(?: -o -[Lh] X)?)$/.test(form)) return undefined;
  const isBeside = fromParent && /^[\w.][^{]*$/.test(path.value ?? "");
  if (fromParent ? !isBeside : !holdsBraces(path)) return undefined;

  const followsLink = !form.includes("-o");
  const asAsked = (test: Expression): Expression => (form.startsWith("!") ? not(test) : test);
  if (path.value === "{}") return followsLink ? asAsked(not({ kind: "broken", span })) : undefined;
  if (followsLink) {
    const message = 'test -e is false for a broken link, and "exists" is true';
    reader.warn(warning("broken-link-exists", message, span));
  }
  const written = templateOf(path, "{}", use);
  const parent: Field = { kind: "field", name: "parent", span };
  const template = isBeside ? joinLiterals([parent, "/", ...written.template]) : written.template;
  return asAsked({ kind: "exists", path: { ...written, template }, span });
}

/**
 * `mv -n` and `cp -np`, which never overwrite, are `move to` and `copy to`.
 * `use.call` is whole. With no placeholder, the entries follow its last word.
 */
export function transfer(use: Use, placeholder: string | undefined): Expression | undefined {
  const { call, reader, span, guard } = use;
  const tool = call.program;
  if ((tool !== "mv" && tool !== "cp") || !isPlain(call) || followOf(reader.find) === "links")
    return undefined;
  const { options, operands } = readArguments(tool, call.words.slice(1));
  const letters = options.map((option) => shortName(tool, option).slice(1)).sort();
  const form = letters.filter((letter) => letter !== "t").join("");
  if (!(tool === "mv" ? /^n$/ : /^(?:an|P?np)$/).test(form)) return undefined;
  const takesLinks = tool === "mv" || form !== "np";
  const types = typesIn(outcomesOf(guard).ifTrue);
  if (!types.every((type) => type === "file" || (type === "link" && takesLinks))) return undefined;

  const named = optionNamed(options, "-t", "--target-directory")?.value;
  const folder = named ?? operands.at(-1);
  const sources = (named ? operands : operands.slice(0, -1)).map(({ value }) => value);
  const isEntry = placeholder
    ? sources.length === 1 && sources[0] === placeholder
    : named && sources.length === 0;
  if (!folder || !isEntry || folder.splits) return undefined;
  const written = templateOf(folder, placeholder, use);
  const last = written.template.at(-1);
  const hasSlash = typeof last === "string" && last.endsWith("/");
  const isOwnName = written.template.some(isField);
  // Without a slash, a fixed operand may be a directory or a new name.
  if (!named && !hasSlash && !isOwnName) return undefined;

  const message = `the query makes a missing directory, and fails for a name that is taken, which ${tool} -n passes over`;
  reader.warn(warning("never-overwrites", message, span));
  const template = joinLiterals([...written.template, named && !hasSlash ? "/" : ""]);
  const destination = { ...written, template };
  return effect({ kind: tool === "mv" ? "move" : "copy", destination, span });
}
