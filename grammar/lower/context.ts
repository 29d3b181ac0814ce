import type { IToken } from "chevrotain";
import { FindcError, type Diagnostic } from "../diagnostics.ts";
import type {
  Amount,
  Definition,
  Expression,
  Needle,
  ParameterType,
  PathTemplate,
  PathValue,
  Text,
} from "../ir/index.ts";
import { LIMITS, LimitError } from "../limits.ts";
import { checkedNeedle } from "../literals/needles.ts";
import { wholeNumber } from "../literals/numbers.ts";
import { writtenPath } from "../literals/paths.ts";
import { readRegex } from "../literals/regexes.ts";
import {
  decodeString,
  parameterOf,
  partsOf,
  plainText,
  type Decoded,
  type Mention,
} from "../literals/strings.ts";
import { readPathTemplate } from "../literals/templates.ts";
import { fail } from "../messages.ts";
import { HOLE, Quoted, Regex, Variable, spanOf } from "../syntax/tokens.ts";
import type { Syntax } from "../syntax/tree.ts";

/** What a condition comes to once its `let` names are expanded. */
export interface Weight {
  nodes: number;
  depth: number;
}

/** Digits may be grouped as in `1_000`. */
export const numeralOf = (token: IToken): string => token.image.replaceAll("_", "");

/** The state of lowering one source, and the readers of its single tokens. */
export class Context {
  readonly diagnostics: Diagnostic[] = [];
  readonly definitions = new Map<string, { definition: Definition; weight: Weight }>();
  /** Every `let` name in the source, those still to come too. */
  readonly allNames = new Set<string>();
  /** Each `and` that stands beside an `or` with no parentheses, and the condition that holds both. */
  readonly unbracketed = new Map<Expression, Syntax>();
  /** Of the definition or query being lowered. */
  weight: Weight = { nodes: 0, depth: 0 };
  /** The alternatives of all patterns so far, which unlike names are really expanded. */
  alternatives = 0;
  private readonly holes: ReadonlyMap<number, string>;
  private readonly warned = new Set<string>();
  private errors = 0;

  constructor(holes: ReadonlyMap<number, string>) {
    this.holes = holes;
  }

  get hasErrors(): boolean {
    return this.errors > 0;
  }

  readonly report = (diagnostic: Diagnostic): void => {
    // A doubt about a `let` comes up once for each query that uses it.
    const key = `${diagnostic.code} ${diagnostic.span.start}`;
    if (diagnostic.severity === "warning" && this.warned.has(key)) return;
    this.warned.add(key);
    this.diagnostics.push(diagnostic);
    if (diagnostic.severity === "error" && ++this.errors >= LIMITS.errors) throw new LimitError([]);
  };

  /** Reports a failure, so that lowering can go on to the next construct. */
  attempt<Result>(lower: () => Result): Result | undefined {
    try {
      return lower();
    } catch (problem) {
      if (!(problem instanceof FindcError) || problem instanceof LimitError) throw problem;
      problem.diagnostics.forEach(this.report);
      return undefined;
    }
  }

  mention(token: IToken): Mention {
    const span = spanOf(token);
    const name = token.image === HOLE ? this.holes.get(span.start) : /\w+/.exec(token.image)?.[0];
    return name ? { name, span } : fail("unexpected-token", "Unexpected character U+FFFC", span);
  }

  /** A quoted string, a parameter or an unquoted path. */
  string(token: IToken): Decoded {
    const span = spanOf(token);
    if (token.tokenType === Quoted) return decodeString(token.image, span, this.holes);
    if (token.tokenType === Variable) return plainText(HOLE, span, this.mention(token));
    return plainText(token.image, span);
  }

  text(token: IToken, type: ParameterType): Text {
    return partsOf(this.string(token), type);
  }

  path(token: IToken): PathValue {
    return writtenPath(this.text(token, "path"), spanOf(token));
  }

  pathTemplate(token: IToken): PathTemplate {
    return readPathTemplate(this.string(token));
  }

  count(token: IToken, read = wholeNumber): Amount {
    if (token.tokenType !== Variable) return read(numeralOf(token), spanOf(token));
    return { value: parameterOf(this.mention(token), "number"), scale: 1, offset: 0 };
  }

  regex(token: IToken): ReturnType<typeof readRegex> {
    const span = spanOf(token);
    if ([...this.holes.keys()].some((offset) => offset > span.start && offset < span.end))
      fail("bad-regex", "A value cannot stand inside a regex", span, "Use a quoted string.");
    return readRegex(token.image, span);
  }

  needle(token: IToken, type: ParameterType, ignoreCase = false): Needle {
    const needle: Needle =
      token.tokenType === Regex
        ? this.regex(token)
        : { kind: "literal", text: this.text(token, type), ignoreCase };
    return checkedNeedle(ignoreCase ? { ...needle, ignoreCase } : needle, spanOf(token));
  }
}
