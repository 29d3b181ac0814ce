import {
  CstParser,
  EOF,
  tokenMatcher,
  type CstNode,
  type IOrAlt,
  type IToken,
  type ParserMethod,
  type TokenType,
} from "chevrotain";
import { LIMITS, nestedTooDeeply } from "../limits.ts";
import { LazyLookahead } from "./lookahead.ts";
import * as t from "./tokens.ts";
import { TESTS, type Keyword } from "./words.ts";

type Rule = ParserMethod<[], CstNode>;
/** A keyword, a token type, a rule, or a function that parses something more involved. */
type Item = Keyword | TokenType | { readonly rule: Rule } | (() => unknown);

/** What the parser knew when it stopped, for `mistakes/` to explain. */
export interface Progress {
  /** The token types that would have done. None, where the source could have ended. */
  expected: readonly TokenType[];
  /** The first token of the test, clause or action being read. */
  phrase?: IToken;
  /** The last token of the latest whole condition. */
  conditionEnd?: IToken;
  depth: number;
  readonly names: Set<string>;
  /** A word stands for a test, and no `let` has defined it. */
  hasUnknownName?: boolean;
}

const freshProgress = (): Progress => ({ expected: [], depth: 0, names: new Set() });

/** The grammar. One token of lookahead decides everything but the gated choices. */
export class FindcParser extends CstParser {
  progress = freshProgress();

  constructor({ validate = false } = {}) {
    const expect = (paths: TokenType[][]): string => {
      this.progress.expected = paths.flat();
      return "";
    };
    super(t.ALL_TOKENS, {
      maxLookahead: 1,
      lookaheadStrategy: new LazyLookahead({ maxLookahead: 1 }),
      skipValidations: !validate,
      errorMessageProvider: {
        buildMismatchTokenMessage: ({ expected }) => expect([[expected]]),
        buildNotAllInputParsedMessage: () => expect([]),
        buildNoViableAltMessage: ({ expectedPathsPerAlt }) => expect(expectedPathsPerAlt.flat()),
        buildEarlyExitMessage: ({ expectedIterationPaths }) => expect(expectedIterationPaths),
      },
    });
    this.performSelfAnalysis();
  }

  parse(tokens: IToken[], rule: "file" | "condition"): CstNode | undefined {
    this.input = tokens;
    this.progress = freshProgress();
    const tree = this[rule]();
    return this.errors.length > 0 ? undefined : tree;
  }

  readonly file: Rule = this.RULE("file", () => {
    this.MANY(() => this.choose(0, [{ rule: this.definition }], [{ rule: this.query }]));
    this.OPTION(() => this.SUBRULE(this.search));
  });

  readonly definition: Rule = this.RULE("definition", () => {
    this.read(0, "let");
    const name = this.CONSUME(t.Name);
    this.read(0, t.Equals, { rule: this.condition });
    this.ACTION(() => this.progress.names.add(name.image));
  });

  readonly query: Rule = this.RULE("query", () => {
    this.read(0, "query", t.Name);
    this.OPTION(() => {
      this.CONSUME(t.OpenParen);
      this.MANY_SEP({ SEP: t.Comma, DEF: () => this.SUBRULE(this.parameter) });
      this.CONSUME(t.CloseParen);
    });
    this.read(0, t.OpenBrace, { rule: this.search }, t.CloseBrace);
  });

  readonly parameter: Rule = this.RULE("parameter", () => {
    this.CONSUME(t.Variable);
    this.maybe(1, t.Equals, () => this.oneOf(1, t.Quoted, t.Numeral, t.Calendar, t.NamedDay));
  });

  readonly search: Rule = this.RULE("search", () => {
    this.AT_LEAST_ONE_SEP({ SEP: t.Comma, DEF: () => this.CONSUME(t.Kind) });
    this.MANY(() => this.SUBRULE(this.clause));
    this.MANY1(() => this.choose(0, [{ rule: this.when }], [{ rule: this.action }]));
  });

  readonly clause: Rule = this.RULE("clause", () => {
    this.beginPhrase();
    const starts = (): void => this.oneOf(1, t.Quoted, t.Variable, t.BarePath);
    const skipped = (): unknown => this.SUBRULE9(this.condition);
    const locate = (): void => this.read(0, "locate", () => this.maybe(3, () => this.text(3)));
    this.choose(
      0,
      ["in", () => this.AT_LEAST_ONE_SEP({ SEP: t.Comma, DEF: starts })],
      ["skip", () => this.AT_LEAST_ONE_SEP1({ SEP: t.Comma, DEF: skipped })],
      ["where", { rule: this.condition }],
      ["follow", t.Followed],
      ["one", "filesystem"],
      ["children", "first"],
      ["sorted", () => this.maybe(1, "by", t.SortKey), () => this.maybe(2, t.Direction)],
      ["limit", () => this.amount(2)],
      ["from", () => this.choose(4, [locate], ["git", () => this.maybe(4, "tracked")])],
      ["except", "first", () => this.amount(5)],
    );
  });

  readonly when: Rule = this.RULE("when", () => {
    this.nest(+1);
    this.read(0, "when", { rule: this.condition }, { rule: this.block });
    this.maybe(1, "else", () => this.choose(1, [{ rule: this.block }], [{ rule: this.when }]));
    this.nest(-1);
  });

  readonly block: Rule = this.RULE("block", () => {
    this.CONSUME(t.OpenBrace);
    this.MANY(() => this.choose(0, [{ rule: this.when }], [{ rule: this.action }]));
    this.CONSUME(t.CloseBrace);
  });

  readonly action: Rule = this.RULE("action", () => {
    this.beginPhrase();
    const output = { rule: this.output };
    const lines = (): void => this.read(1, "lines", () => this.needle(1));
    const binary = (): void => this.maybe(9, "including", "binary");
    const printed = (): void => this.choose(2, [lines], [() => this.text(3)]);
    this.choose(
      0,
      ["print", () => this.maybe(1, printed), () => this.maybe(2, output)],
      ["print0", () => this.maybe(3, () => this.text(4)), () => this.maybe(4, output)],
      ["write", () => this.text(5), () => this.maybe(5, output)],
      ["list", () => this.maybe(6, output)],
      ["count"],
      ["delete", () => this.maybe(7, "recursively")],
      ["run", () => this.maybe(8, "shell"), () => this.text(6), () => this.modifiers()],
      ["replace", () => this.needle(7), "with", () => this.text(8), binary],
      ["move", "to", () => this.text(9)],
      ["copy", "to", () => this.text(10)],
      ["rename", t.Regex, "to", () => this.text(11)],
      ["total", "size", () => this.maybe(10, "human")],
      ["prune"],
      ["stop"],
    );
  });

  readonly output: Rule = this.RULE("output", () => this.read(0, "to", () => this.text(0)));

  readonly modifier: Rule = this.RULE("modifier", () => {
    this.choose(
      0,
      ["in", "parallel", () => this.maybe(1, () => this.amount(1))],
      ["from", "parent"],
      ["confirm"],
      ["ignoring", "failure"],
    );
  });

  readonly condition: Rule = this.RULE("condition", () => {
    this.AT_LEAST_ONE_SEP({ SEP: t.keyword("or"), DEF: () => this.SUBRULE(this.conjunction) });
    this.ACTION(() => (this.progress.conditionEnd = this.LA(0)));
  });

  readonly conjunction: Rule = this.RULE("conjunction", () => {
    this.AT_LEAST_ONE_SEP({ SEP: t.keyword("and"), DEF: () => this.SUBRULE(this.operand) });
  });

  readonly operand: Rule = this.RULE("operand", () => {
    this.MANY(() => this.read(0, "not"));
    this.beginPhrase();
    this.OR([
      { GATE: () => !this.atName(), ALT: () => this.SUBRULE(this.test), IGNORE_AMBIGUITIES: true },
      { GATE: () => this.atName(), ALT: () => this.SUBRULE(this.reference) },
      {
        ALT: () => {
          this.nest(+1);
          this.CONSUME(t.OpenParen);
          this.SUBRULE(this.condition);
          this.CONSUME(t.CloseParen);
          this.nest(-1);
        },
      },
    ]);
  });

  readonly reference: Rule = this.RULE("reference", () => {
    const { image, tokenType } = this.CONSUME(t.Name);
    this.ACTION(() => {
      if (tokenType === t.Identifier && !this.progress.names.has(image))
        this.progress.hasUnknownName = true;
    });
  });

  readonly test: Rule = this.RULE("test", () => {
    const [pattern, quantity] = [{ rule: this.pattern }, { rule: this.quantity }];
    const bits = (): void => this.oneOf(5, t.Numeral, t.Quoted, t.Variable);
    const has = (): void => this.read(1, "has", () => this.maybe(2, "any"));
    this.choose(
      0,
      [pattern],
      [t.Subject, () => this.choose(1, [pattern], ["matches", t.Regex])],
      ["target", pattern],
      ["type", t.TypeName],
      ["leads", "to", t.TypeName],
      [t.Flag],
      ["size", t.Operator, quantity, () => this.maybe(1, t.SizeUnit)],
      [t.Count, t.Operator, quantity],
      [t.Stamp, () => this.choose(4, [{ rule: this.age }], [{ rule: this.relation }])],
      [{ rule: this.relation }],
      ["same", "as", () => this.text(6)],
      [t.Role, () => this.oneOf(7, t.Quoted, t.Variable, t.Numeral, "unknown")],
      ["mode", () => this.choose(8, [t.Equals], [has]), bits],
      ["contains", () => this.needle(9), () => this.leniencies()],
      ["exists", () => this.text(11)],
      ["succeeds", () => this.maybe(4, "shell"), () => this.text(10)],
    );
  });

  readonly pattern: Rule = this.RULE("pattern", () => {
    this.text(0);
    this.leniencies();
  });

  readonly leniency: Rule = this.RULE("leniency", () => this.read(0, "ignoring", t.Ignored));

  readonly quantity: Rule = this.RULE("quantity", () => {
    this.choose(0, [t.Numeral], [t.Variable, () => this.maybe(1, t.Sign, t.Numeral)]);
  });

  readonly relation: Rule = this.RULE("relation", () => {
    this.read(0, t.Relation, "than", () => this.text(0));
  });

  readonly age: Rule = this.RULE("age", () => {
    this.choose(
      0,
      ["within", { rule: this.quantity }, t.TimeUnit],
      ["more", "than", { rule: this.quantity }, t.TimeUnit, "ago"],
      [t.Side, { rule: this.date }],
    );
  });

  readonly date: Rule = this.RULE("date", () => {
    this.choose(
      0,
      [t.Calendar],
      [t.NamedDay],
      [t.Numeral, () => this.oneOf(1, "days", "day"), "before", "today"],
      [() => this.text(2)],
    );
  });

  /** A word that stands alone is a name, so that a `let` can shadow any built-in. */
  private atName(): boolean {
    const [word, next] = [this.LA(1), this.LA(2)];
    if (!tokenMatcher(word, t.Name)) return false;
    if (next.tokenType === EOF || tokenMatcher(next, t.Boundary)) return true;
    return this.progress.names.has(word.image) && !TESTS.some((test) => test === t.keywordOf(word));
  }

  /** `in` and `from` begin a modifier only before its second word; otherwise they are clauses. */
  private modifiers(): void {
    const isClause = (): boolean => {
      const [first, second] = [t.keywordOf(this.LA(1)), this.LA(2).image];
      return (first === "in" || first === "from") && !/^par/i.test(second);
    };
    this.MANY({ GATE: () => !isClause(), DEF: () => this.SUBRULE(this.modifier) });
  }

  private leniencies(): void {
    this.MANY(() => this.SUBRULE(this.leniency));
  }

  private beginPhrase(): void {
    this.ACTION(() => (this.progress.phrase = this.LA(1)));
  }

  private nest(levels: number): void {
    this.ACTION(() => {
      this.progress.depth += levels;
      if (this.progress.depth > LIMITS.nesting) throw nestedTooDeeply(t.spanOf(this.LA(1)));
    });
  }

  private text(index: number): void {
    this.oneOf(index, t.Quoted, t.Variable);
  }

  private amount(index: number): void {
    this.oneOf(index, t.Numeral, t.Variable);
  }

  private needle(index: number): void {
    this.oneOf(index, t.Quoted, t.Variable, t.Regex);
  }

  // Chevrotain tells the uses of a method within one rule apart by an index.

  private read(index: number, ...items: Item[]): void {
    for (const item of items) {
      if (typeof item === "string") this.consume(index, t.keyword(item));
      else if (typeof item === "function") item();
      else if ("rule" in item) this.subrule(index, item.rule);
      else this.consume(index, item);
    }
  }

  private maybe(index: number, ...items: Item[]): void {
    this.option(index, () => this.read(240 + index, ...items));
  }

  private choose(index: number, ...sequences: Item[][]): void {
    const alternative = (items: Item[], position: number): IOrAlt<void> => ({
      ALT: () => this.read(20 * index + position + 1, ...items),
    });
    this.or(index, sequences.map(alternative));
  }

  private oneOf(index: number, ...items: Item[]): void {
    this.choose(index, ...items.map((item) => [item]));
  }
}

let shared: FindcParser | undefined;

/** Built on first use, and once. */
export const sharedParser = (): FindcParser => (shared ??= new FindcParser());
