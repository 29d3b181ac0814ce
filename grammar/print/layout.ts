import type { IToken } from "chevrotain";
import { builders } from "prettier/doc";
import { EXIT, FindcError } from "../diagnostics.ts";
import { parse } from "../parse.ts";
import { parseSyntax, type StartRule } from "../syntax/recovery.ts";
import * as t from "../syntax/tokens.ts";
import { isToken, nodesOf, required, tokenOf, type Syntax } from "../syntax/tree.ts";
import { findGaps, hasComments, newline, printComments, type Gap } from "./comments.ts";

type Doc = builders.Doc;
type Child = Syntax | IToken;

const { group, hardline, indent, join, line, literalline, softline } = builders;

/** The source as a Prettier document. Throws a FindcError if its syntax is wrong. */
export function layOut(source: string, rule: StartRule = "file"): Doc {
  const parsed = parseSyntax(source, rule);
  const gaps = findGaps(parsed, parsed.respelled?.text ?? source);
  const last = required(gaps.get(undefined));
  if (parsed.tokens.length === 0)
    return hasComments(last) ? [printComments(last, ""), hardline] : "";
  if (!parsed.tree || parsed.errors.length > 0) {
    const { diagnostics, suggestion } =
      rule === "file" ? parse(source) : { diagnostics: parsed.errors, suggestion: undefined };
    throw new FindcError(diagnostics, EXIT.badInput, suggestion);
  }
  const layout = new Layout(gaps, parsed.tree);
  return rule === "file"
    ? [layout.file(parsed.tree), printComments(last), hardline]
    : layout.print(parsed.tree);
}

function firstToken(child: Child): IToken {
  return isToken(child) ? child : firstToken(required(child.children[0]));
}

const isComma = (child: Child): boolean => isToken(child) && child.tokenType === t.Comma;
const wordAt = (child: Child): string | undefined => t.keywordOf(firstToken(child));

/** Every token is printed, in order, and every comment in the gap where it was written. */
class Layout {
  private readonly gaps: ReadonlyMap<IToken | undefined, Gap>;
  private readonly names: ReadonlySet<string>;

  constructor(gaps: ReadonlyMap<IToken | undefined, Gap>, tree: Syntax) {
    this.gaps = gaps;
    this.names = new Set(nodesOf(tree, "definition").map((node) => tokenOf(node, t.Name).image));
  }

  file(node: Syntax): Doc {
    const items = nodesOf(node, "definition", "query", "search");
    return items.map((item, index) => {
      const gap = this.gapBefore(item);
      const staysClose = item.rule === "definition" && items[index - 1]?.rule === "definition";
      const wasApart = gap.lines[0]?.followsBlank ?? gap.followsBlank;
      const opening = index === 0 ? "" : newline(wasApart || !staysClose);
      const below = gap.lines.length > 0 ? newline(gap.followsBlank) : opening;
      return [printComments(gap, opening), below, this.print(item)];
    });
  }

  print(node: Child): Doc {
    if (isToken(node)) return t.keywordOf(node) ?? verbatim(node);
    const [first, ...rest] = node.children;
    if (!first) return "";
    switch (node.rule) {
      case "definition":
        return this.definition(node);
      case "query":
        return this.query(node);
      case "search":
        return this.search(first, rest);
      case "clause":
        return this.clause(first, rest);
      case "when":
        return group(this.when(node));
      case "condition":
      case "conjunction":
        return this.operands(first, rest);
      case "operand":
        return this.operand(node);
      case "reference":
        return this.reference(firstToken(first));
      default:
        return [this.print(first), rest.map((child) => this.word(child))];
    }
  }

  private gapBefore(child: Child): Gap {
    return required(this.gaps.get(firstToken(child)));
  }

  /** The separator, or the comments before the child and the line break that ends them. */
  private before(child: Child, separator: Doc): Doc {
    const gap = this.gapBefore(child);
    if (!hasComments(gap)) return separator;
    return [printComments(gap), newline(gap.lines.length > 0 && gap.followsBlank)];
  }

  /** A child that goes on the same line, unless a comment is in the way. */
  private word(child: Child, text: Doc = this.print(child)): Doc {
    return [indent(this.before(child, isComma(child) ? "" : " ")), text];
  }

  private bracketed(open: Child, items: readonly Child[], close: Child, edge: Doc): Doc {
    const inside = items.map((item, index) => [
      this.before(item, isComma(item) ? "" : index === 0 ? edge : line),
      this.print(item),
    ]);
    const gap = this.gapBefore(close);
    const closing = hasComments(gap) ? hardline : items.length > 0 ? edge : "";
    return [this.print(open), indent([inside, printComments(gap)]), closing, this.print(close)];
  }

  private enclosed(children: readonly Child[], edge: Doc): Doc {
    const [open, close] = [required(children[0]), required(children.at(-1))];
    return this.bracketed(open, children.slice(1, -1), close, edge);
  }

  private header(node: Syntax): Doc {
    const name = tokenOf(node, t.Name);
    return [this.print(firstToken(node)), this.word(name, name.image)];
  }

  private definition(node: Syntax): Doc {
    const [equals, condition] = [required(node.children[2]), required(node.children[3])];
    const body = indent([this.before(condition, line), this.print(condition)]);
    return [this.header(node), this.word(equals), group(body)];
  }

  private query(node: Syntax): Doc {
    const [parameters, body] = [node.children.slice(2, -3), node.children.slice(-3)];
    const [open] = parameters;
    return [
      this.header(node),
      open ? [this.before(open, ""), group(this.enclosed(parameters, softline))] : "",
      this.before(required(body[0]), " "),
      this.enclosed(body, hardline),
    ];
  }

  private search(first: Child, rest: readonly Child[]): Doc {
    const parts = rest.map((child, index) => {
      if (isToken(child)) return this.word(child);
      const followsKind = isToken(rest[index - 1] ?? first);
      return [
        this.before(child, followsKind && wordAt(child) === "in" ? " " : line),
        this.print(child),
      ];
    });
    return group([this.print(first), parts]);
  }

  private clause(first: Child, rest: readonly Child[]): Doc {
    const word = wordAt(first);
    if (word !== "in" && word !== "skip" && word !== "where")
      return [this.print(first), rest.map((child) => this.word(child))];
    const items = rest.map((child, index) => [
      this.before(child, isComma(child) ? "" : index === 0 ? " " : line),
      isToken(child) ? verbatim(child) : this.print(child),
    ]);
    return [this.print(first), group(indent(items))];
  }

  /** The blocks of one `when … else when … else` break together. */
  private when(node: Syntax): Doc {
    return node.children.map((child, index) => {
      if (index === 0) return this.print(child);
      if (isToken(child)) return [this.before(child, " "), this.print(child)];
      if (child.rule === "condition") return indent([this.before(child, " "), this.print(child)]);
      const inner = child.rule === "when" ? this.when(child) : this.enclosed(child.children, line);
      return [this.before(child, " "), inner];
    });
  }

  private operands(first: Child, rest: readonly Child[]): Doc {
    if (rest.length === 0) return this.print(first);
    const others = rest.map((child) => [
      this.before(child, isToken(child) ? line : " "),
      !isToken(child) && child.rule === "conjunction" && child.children.length > 1
        ? indent(this.print(child))
        : this.print(child),
    ]);
    return group([this.print(first), others]);
  }

  private operand({ children }: Syntax): Doc {
    const last = required(children.at(-1));
    const start = isToken(last) ? children.length - 3 : children.length - 1;
    const body = isToken(last)
      ? group(this.enclosed(children.slice(start), softline))
      : this.print(last);
    return children
      .slice(0, start + 1)
      .map((child, index) => [
        index === 0 ? "" : this.before(child, " "),
        index === start ? body : this.print(child),
      ]);
  }

  /** A built-in is set in lower case, unless either spelling is a `let` name. */
  private reference(token: IToken): Doc {
    const word = t.keywordOf(token);
    return word && !this.names.has(word) && !this.names.has(token.image) ? word : token.image;
  }
}

function verbatim({ image, tokenType }: IToken): Doc {
  if (tokenType === t.Calendar) return image.replace(/\s+/g, " ");
  return tokenType === t.Quoted ? join(literalline, image.split(/\r\n?|\n/)) : image;
}
