import {
  NO_SPAN,
  constant,
  joinLiterals,
  literalOf,
  not,
  type Action,
  type Amount,
  type Command,
  type Definition,
  type Expression,
  type Glob,
  type Needle,
  type NodeOf,
  type Parameter,
  type PathTemplate,
  type PathValue,
  type Query,
  type Search,
  type Span,
  type Step,
} from "./ir/index.ts";
import { LIMITS, tooManyAlternatives } from "./limits.ts";
import { readDate } from "./literals/dates.ts";
import { tidy, valueGlob } from "./literals/globs.ts";
import { readMode } from "./literals/modes.ts";
import { checkedNeedle } from "./literals/needles.ts";
import { compareScaled, jobCount, roundUp, scale, wholeNumber } from "./literals/numbers.ts";
import { asStartPath } from "./literals/paths.ts";
import { bindScript } from "./literals/scripts.ts";
import { closest, fail, visible } from "./messages.ts";
import { checkValue, naming } from "./parameters.ts";

/** A list stands for several start paths, or for the alternatives of a pattern. */
export type Value = string | readonly string[];

/** Puts values in place of parameters. Throws a FindcError that names the parameter. */
export function bind(query: Query, values: Readonly<Record<string, string>>): Query {
  const names = query.parameters.map(({ name }) => name);
  for (const name of Object.keys(values).filter((one) => !names.includes(one))) {
    const meant = closest(name, names);
    const known = names.length > 0 ? `It has $${names.join(", $")}.` : "It has none.";
    const hint = meant ? `Did you mean \`${meant}\`?` : known;
    fail("unknown-parameter", `The query has no parameter $${visible(name)}`, NO_SPAN, hint);
  }
  return bindValues(query, new Map(Object.entries(values)));
}

export function bindValues(query: Query, values: ReadonlyMap<string, Value>): Query {
  if (values.size === 0) return query;
  const parameters = query.parameters.filter(({ name }) => !values.has(name));
  return { ...query, parameters, search: new Binder(values).search(query.search) };
}

class Binder {
  private readonly values: ReadonlyMap<string, Value>;
  /** Each `let` is bound once, however often it is used. */
  private readonly definitions = new Map<Definition, Definition>();

  constructor(values: ReadonlyMap<string, Value>) {
    this.values = values;
  }

  search(search: Search): Search {
    const { exceptFirst, limit, locate, depth } = search;
    return {
      ...search,
      starts: search.starts.flatMap((start) => this.starts(start)),
      skip: this.expression(search.skip),
      where: this.expression(search.where),
      depth: {
        min: this.count(depth.min),
        ...(depth.max !== undefined && { max: this.count(depth.max) }),
      },
      ...(exceptFirst && { exceptFirst: { ...exceptFirst, count: this.count(exceptFirst.count) } }),
      ...(limit && { limit: { ...limit, count: this.count(limit.count) } }),
      ...(locate?.database && { locate: { ...locate, database: this.path(locate.database) } }),
      steps: search.steps.map((step) => this.step(step)),
    };
  }

  private isBound(part: unknown): part is Parameter {
    if (typeof part !== "object" || part === null || !("kind" in part && "name" in part))
      return false;
    return part.kind === "parameter" && this.values.has(String(part.name));
  }

  /** Each of the parameter's values, checked against its type and then read. */
  private each<Result>(use: Parameter, read: (value: string, span: Span) => Result): Result[] {
    return naming([use], () =>
      [this.values.get(use.name) ?? []].flat().map((value) => {
        checkValue(value, use.type, use.span);
        return read(value, use.span);
      }),
    );
  }

  private one<Result>(use: Parameter, read: (value: string, span: Span) => Result): Result {
    const [result] = typeof this.values.get(use.name) === "string" ? this.each(use, read) : [];
    const message = "A list can only be start paths, or the alternatives of a pattern";
    return result ?? naming([use], () => fail("bad-value", message, use.span));
  }

  private parts<Part>(parts: readonly (string | Part)[]): (string | Part)[] {
    return joinLiterals(parts.map((part) => (this.isBound(part) ? this.one(part, String) : part)));
  }

  private path(path: PathValue): PathValue {
    return { ...path, text: this.parts(path.text) };
  }

  private pathTemplate(path: PathTemplate): PathTemplate {
    return { ...path, template: this.parts(path.template) };
  }

  private starts(start: PathValue): PathValue[] {
    const choices = start.text.map((part) =>
      this.isBound(part) ? this.each(part, String) : [part],
    );
    const texts = product<PathValue["text"][number]>(choices, Infinity, start.span);
    if (texts.length === 0) {
      const lists = start.text.filter((part) => this.isBound(part));
      naming(lists, () => fail("bad-value", "The list of start paths is empty", start.span));
    }
    return texts.map((text) => asStartPath({ ...start, text: joinLiterals(text) }));
  }

  private count(amount: Amount, read = wholeNumber): Amount {
    if (typeof amount === "number" || !this.isBound(amount.value)) return amount;
    return this.one(amount.value, read) * amount.scale + amount.offset;
  }

  private globs(test: NodeOf<"glob">): Expression {
    const globs = test.globs.flatMap((glob) => {
      const choices = glob.map((part): Glob[] => {
        if (!("value" in part) || !this.isBound(part.value)) return [[part]];
        if (part.kind === "pattern") return this.each(part.value, valueGlob);
        return this.each(part.value, (text): Glob => [{ kind: "text", text }]);
      });
      return product(choices, LIMITS.alternatives, test.span).map((parts) => tidy(parts.flat()));
    });
    const hasSlash = (glob: Glob): boolean =>
      glob.some((part) => part.kind === "text" && part.text.includes("/"));
    const possible = test.subject === "name" ? globs.filter((glob) => !hasSlash(glob)) : globs;
    return possible.length > 0 ? { ...test, globs: possible } : constant(false, test.span);
  }

  private comparison(test: NodeOf<"compare">): Expression {
    const { amount, operator } = test;
    if (typeof amount === "number" || !this.isBound(amount.value)) return test;
    if (test.measure !== "size") this.one(amount.value, wholeNumber);
    const scaled = this.one(amount.value, (text, at) => scale(text, amount.scale, at));
    const whole = scaled.whole + amount.offset;
    if (whole < 0) return constant(operator.startsWith(">") || operator === "!=", test.span);
    return compareScaled(test, { ...scaled, whole });
  }

  private needle(needle: Needle, span: Span): Needle {
    if (needle.kind === "regex") return needle;
    const bound = { ...needle, text: this.parts(needle.text) };
    const uses = needle.text.filter((part) => this.isBound(part));
    return naming(uses, () => checkedNeedle(bound, span));
  }

  private command(command: Command): Command {
    if (command.kind === "words")
      return { ...command, words: command.words.map((word) => this.parts(word)) };
    const valueOf = (part: unknown): string | undefined =>
      this.isBound(part) ? this.one(part, String) : undefined;
    return { ...command, script: bindScript(command.script, valueOf) };
  }

  private expression(node: Expression): Expression {
    switch (node.kind) {
      case "not":
        return not(this.expression(node.operand), node.span);
      case "and":
      case "or":
        return { ...node, operands: node.operands.map((operand) => this.expression(operand)) };
      case "reference": {
        const definition = this.definitions.get(node.definition) ?? {
          ...node.definition,
          condition: this.expression(node.definition.condition),
        };
        this.definitions.set(node.definition, definition);
        return { ...node, definition };
      }
      case "glob":
        return this.globs(node);
      case "compare":
        return this.comparison(node);
      case "within": {
        const { seconds: age } = node;
        if (typeof age === "number" || !this.isBound(age.value)) return node;
        const scaled = this.one(age.value, (text, at) => scale(text, age.scale, at));
        return { ...node, seconds: roundUp(scaled) + age.offset };
      }
      case "since":
        return this.isBound(node.moment)
          ? { ...node, moment: this.one(node.moment, readDate) }
          : node;
      case "mode":
        return this.isBound(node.bits) ? { ...node, bits: this.one(node.bits, readMode) } : node;
      case "relativeAge":
      case "sameAs":
        return { ...node, file: this.path(node.file) };
      case "ownedBy": {
        if (node.principal.kind !== "name") return node;
        const name = this.parts(node.principal.name);
        const isId = /^\d{1,15}$/.test(literalOf(name) ?? "");
        return {
          ...node,
          principal: isId ? { kind: "id", id: Number(name[0]) } : { kind: "name", name },
        };
      }
      case "contains":
        return { ...node, needle: this.needle(node.needle, node.span) };
      case "succeeds":
        return { ...node, command: this.command(node.command) };
      case "effect":
        return { ...node, action: this.action(node.action) };
      case "exists":
        return { ...node, path: this.pathTemplate(node.path) };
      case "constant":
      case "matches":
      case "type":
      case "leadsTo":
      case "hidden":
      case "empty":
      case "broken":
      case "access":
        return node;
    }
  }

  private step(step: Step): Step {
    if (step.kind !== "when") return this.action(step);
    return {
      ...step,
      condition: this.expression(step.condition),
      then: step.then.map((inner) => this.step(inner)),
      otherwise: step.otherwise.map((inner) => this.step(inner)),
    };
  }

  private action(action: Action): Action {
    const output = "to" in action && action.to ? { to: this.path(action.to) } : {};
    switch (action.kind) {
      case "print":
        return { ...action, ...output, template: this.parts(action.template) };
      case "printLines":
        return { ...action, ...output, needle: this.needle(action.needle, action.span) };
      case "list":
        return { ...action, ...output };
      case "run": {
        const { parallel } = action;
        const jobs = typeof parallel === "object" && { parallel: this.count(parallel, jobCount) };
        return { ...action, ...jobs, command: this.command(action.command) };
      }
      case "replace": {
        const needle = this.needle(action.needle, action.span);
        return { ...action, needle, replacement: this.parts(action.replacement) };
      }
      case "move":
      case "copy":
        return { ...action, destination: this.pathTemplate(action.destination) };
      case "rename":
        return { ...action, replacement: this.parts(action.replacement) };
      case "count":
      case "total":
      case "delete":
      case "prune":
      case "stop":
        return action;
    }
  }
}

/** Every way to take one item from each list. One list alone may have any length. */
function product<Item>(lists: readonly (readonly Item[])[], limit: number, span: Span): Item[][] {
  const lengths = lists.map(({ length }) => length).filter((length) => length !== 1);
  if (lengths.length > 1 && lengths.reduce((a, b) => a * b) > limit)
    throw tooManyAlternatives(span);
  return lists.reduce<Item[][]>(
    (heads, list) => heads.flatMap((head) => list.map((item) => [...head, item])),
    [[]],
  );
}
