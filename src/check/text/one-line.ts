import { parse } from "unbash";
import { applyEdits, type Edit, narrow, replace } from "./edits.ts";
import { type Excerpt, wholeOf } from "./excerpt.ts";
import { setsSeparators, walk } from "./syntax.ts";

/** A new shell's IFS is a space, a tab and a newline. */
const NEWLINE = "${IFS#??}";

/** A script with the same meaning and no line break, unless it needs one. */
export function onOneLine(script: string): string | undefined {
  const tree = parse(script);
  const spellings = new Map<number, string>();
  const singleQuoted = new Set<number>();
  const breaks = [...script.matchAll(/\n/g)].map((match) => match.index);
  let needsLines = Boolean(tree.errors?.length);
  const terminate = (end: number) => {
    const gap = /^(?:[ \t]|\\\n)*(?=\n)/.exec(script.slice(end));
    if (gap) spellings.set(end + gap[0].length, "; ");
  };
  walk(tree, (node, ancestors) => {
    const inside = breaks.filter((at) => node.pos <= at && at < node.end);
    if (node.type === "HereDoc") needsLines = true;
    else if (node.type === "Statement" && !node.background) terminate(node.end);
    else if (node.type === "For" && node.wordlist) terminate(node.wordlist.at(-1)?.end ?? node.end);
    else if (node.type === "SingleQuoted") {
      for (const at of inside) singleQuoted.add(at);
    } else if (node.type === "Literal" && ancestors.at(-1)?.type === "DoubleQuoted") {
      for (const at of inside) spellings.set(at, NEWLINE);
    }
  });

  const edits = breaks.map((at) => {
    if (singleQuoted.has(at)) return replace({ start: at, end: at + 1 }, `'"${NEWLINE}"'`);
    const before = script.slice(0, at);
    if (/(?<!\\)(?:\\\\)*\\$/.test(before)) return replace({ start: at - 1, end: at + 1 }, "");
    const spelling = spellings.get(at) ?? " ";
    // Joining would make a comment swallow the next line.
    if (spelling === " " && /(?:^|\s)#[^\n]*$/.test(before)) needsLines = true;
    const indent = spelling === NEWLINE ? "" : (/^[ \t]*/.exec(script.slice(at + 1))?.[0] ?? "");
    return replace({ start: at, end: at + 1 + indent.length }, spelling);
  });
  const joined = applyEdits(script, edits);
  const changesSeparators = joined.includes(NEWLINE) && setsSeparators(script);
  return needsLines || changesSeparators ? undefined : joined;
}

/** For a source where a line break ends the script: new text is joined onto one line. */
export function withoutLineBreaks(excerpt: Excerpt): Excerpt {
  const write = (edits: readonly Edit[]) => {
    if (!edits.some((edit) => edit.replacement.includes("\n"))) return excerpt.write(edits);
    const joined = onOneLine(applyEdits(excerpt.text, edits));
    if (joined === undefined) return undefined;
    return excerpt.write(narrow(excerpt.text, replace(wholeOf(excerpt.text), joined)));
  };
  return { ...excerpt, write };
}
