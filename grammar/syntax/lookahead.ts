import {
  Alternation,
  LLkLookaheadStrategy,
  NonTerminal,
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionMandatoryWithSeparator,
  RepetitionWithSeparator,
  Terminal,
  tokenMatcher,
  type BaseParser,
  type ILookaheadStrategy,
  type IProduction,
  type IToken,
} from "chevrotain";

type ForAlternation = ILookaheadStrategy["buildLookaheadForAlternation"];
type ForOptional = ILookaheadStrategy["buildLookaheadForOptional"];

const OPTIONALS = {
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionMandatoryWithSeparator,
  RepetitionWithSeparator,
};

type Kind = typeof Alternation | (typeof OPTIONALS)[keyof typeof OPTIONALS];

const partsOf = (part: IProduction): readonly IProduction[] =>
  (part as { definition?: IProduction[] }).definition ?? [];

/** Whether the parts can begin with the token. Undefined if they cannot, but may all be left out. */
function begins(parts: readonly IProduction[], token: IToken): boolean | undefined {
  for (const part of parts) {
    if (part instanceof Terminal) return tokenMatcher(token, part.terminalType);
    const ways = part instanceof Alternation ? part.definition : [part];
    const answers = ways.map((way) => begins(partsOf(way), token));
    if (answers.includes(true)) return true;
    const isOptional =
      part instanceof Option ||
      part instanceof Repetition ||
      part instanceof RepetitionWithSeparator;
    if (!isOptional && !answers.includes(undefined)) return false;
  }
  return undefined;
}

function partAt(within: IProduction, kind: Kind, index: number): IProduction | undefined {
  for (const part of partsOf(within)) {
    if (part instanceof kind && part.idx === index) return part;
    const found = part instanceof NonTerminal ? undefined : partAt(part, kind, index);
    if (found) return found;
  }
  return undefined;
}

/** What `decide` makes of the parser's next token, worked out once for each type of token. */
function byNextToken<Answer>(decide: (token: IToken) => Answer): (this: BaseParser) => Answer {
  const answers: Answer[] = [];
  return function () {
    const token = (this as unknown as { LA(count: number): IToken }).LA(1);
    return (answers[token.tokenTypeIdx] ??= decide(token));
  };
}

/**
 * Decides by one token, when a decision is first met. Chevrotain's own tables, which cover every
 * token at every decision, take longer to build than the rest of a compile does.
 */
export class LazyLookahead extends LLkLookaheadStrategy {
  override buildLookaheadForAlternation({
    rule,
    prodOccurrence,
  }: Parameters<ForAlternation>[0]): ReturnType<ForAlternation> {
    const fitting = byNextToken((token) =>
      partsOf(partAt(rule, Alternation, prodOccurrence) ?? rule).flatMap((way, index) =>
        begins(partsOf(way), token) === false ? [] : [index],
      ),
    );
    return function (this: BaseParser, ways) {
      return fitting.call(this).find((index) => ways?.[index]?.GATE?.call(this) !== false);
    };
  }

  override buildLookaheadForOptional({
    rule,
    prodType,
    prodOccurrence,
  }: Parameters<ForOptional>[0]): ReturnType<ForOptional> {
    return byNextToken((token) => {
      const part = partAt(rule, OPTIONALS[prodType], prodOccurrence) ?? rule;
      return begins(partsOf(part), token) !== false;
    });
  }
}
