import type { Span } from "../../../grammar/ir/index.ts";
import { asksForSystem } from "../places/conditions.ts";
import { slice } from "../text/edits.ts";
import { lineAt } from "../text/lines.ts";
import { firstOutside } from "./make-text.ts";

type Content =
  /** `span` starts after the recipe prefix. The lines of one rule share a number. */
  | { readonly kind: "recipe"; readonly rule: number; readonly prefix: string }
  /** A line between `define` and `endef`. */
  | { readonly kind: "canned"; readonly name: string }
  /** `span` is the value. */
  | { readonly kind: "assignment"; readonly name: string; readonly operator: string }
  | { readonly kind: "other" };

/** A logical line of a makefile, less its comment. */
export type MakeLine = Content & {
  readonly span: Span;
  readonly lineStart: number;
  readonly isSystemSpecific: boolean;
};

const MODIFIERS = /^\s*(?:(?:export|override|private)\s+)*/;
const CONDITIONAL = /^\s*\.?\s*(else\s+)?(?:el)?if(?:n?eq|n?def)?\b/;

function* logicalLines(text: string): Generator<Span> {
  for (let start = 0; start < text.length;) {
    let line = lineAt(text, start);
    while (line.end < text.length && /(?<!\\)(?:\\\\)*\\$/.test(slice(text, line))) {
      line = lineAt(text, line.end + 1);
    }
    yield { start, end: line.end };
    start = line.end + 1;
  }
}

export function makeLines(text: string): MakeLine[] {
  const lines: MakeLine[] = [];
  const conditions: boolean[] = [];
  const defining: string[] = [];
  let prefix = "\t";
  let rule: number | undefined;

  for (const line of logicalLines(text)) {
    const add = (content: Content, start: number, end: number) => {
      const isSystemSpecific = conditions.includes(true);
      lines.push({ ...content, span: { start, end }, lineStart: line.start, isSystemSpecific });
    };
    if (rule !== undefined && text[line.start] === prefix) {
      add({ kind: "recipe", rule, prefix }, line.start + 1, line.end);
      continue;
    }
    const words = slice(text, line).replace(MODIFIERS, "");
    const defined = /^define\s+([^\s=:+?!]+)/.exec(words)?.[1];
    if (defined) {
      defining.push(defined);
      rule = undefined;
      continue;
    }
    const name = defining.at(-1);
    if (name) {
      if (/^endef\b/.test(words)) defining.pop();
      else add({ kind: "canned", name }, line.start, line.end);
      continue;
    }

    const code = { start: line.start, end: firstOutside(text, line, "#") ?? line.end };
    const conditional = CONDITIONAL.exec(words);
    if (conditional || /^\.?\s*(?:else|endif)\b/.test(words) || !slice(text, code).trim()) {
      add({ kind: "other" }, code.start, code.end);
      const continuesChain = conditional && /^\W*el/.test(words) && conditions.pop();
      if (conditional) conditions.push(Boolean(continuesChain) || asksForSystem(words));
      else if (/^\W*endif/.test(words)) conditions.pop();
      continue;
    }

    const sign = firstOutside(text, code, ":=");
    const rest = sign === undefined ? "" : text.slice(sign, code.end);
    const tail = /^:{0,3}=/.exec(rest)?.[0];
    rule = sign === undefined || tail ? undefined : line.start;
    if (sign !== undefined && tail) {
      const head = text.slice(code.start, sign).replace(MODIFIERS, "");
      const operator = (/[+?!]$/.exec(head)?.[0] ?? "") + tail;
      const name = head.replace(/\s*[+?!]?$/, "");
      if (name === ".RECIPEPREFIX") prefix = rest.slice(tail.length).trim().charAt(0) || "\t";
      add({ kind: "assignment", name, operator }, sign + tail.length, code.end);
      continue;
    }
    // After `target:`, a `;` starts a recipe, unless an `=` has made it a variable's value.
    const next = firstOutside(text, code, ";=");
    const hasRecipe = rule !== undefined && next !== undefined && text[next] === ";";
    add({ kind: "other" }, code.start, hasRecipe ? next : code.end);
    if (hasRecipe) add({ kind: "recipe", rule: line.start, prefix }, next + 1, line.end);
  }
  return lines;
}
