import { type SyntaxNode, type Word, type WordPart } from "unbash";
import { isPlainValue, type Snippet } from "./hosts/host.ts";
import { MARK } from "./text/excerpt.ts";
import { fixedValue, unquoted, walk } from "./text/syntax.ts";

type Outside = Pick<Snippet, "settled" | "isSetElsewhere">;

const FROM_LOGIN = /^(?:HOME|PWD|OLDPWD)$/;

/** What a script shows about its variables. It looks at the whole script, not at one path through it. */
export class Variables {
  readonly #script: string;
  readonly #tree: () => SyntaxNode;
  readonly #settled: ReadonlySet<string>;
  readonly #isSetElsewhere: (name: string) => boolean;
  #values: Map<string, Word[]> | undefined;

  constructor(
    script: string,
    tree: () => SyntaxNode,
    { settled, isSetElsewhere = () => false }: Outside,
  ) {
    this.#isSetElsewhere = isSetElsewhere;
    this.#script = script;
    this.#tree = tree;
    this.#settled = settled;
  }

  get disablesGlobs(): boolean {
    return /\bset\s+(?:-\w*f|-o\s+noglob)/.test(this.#script);
  }

  get countsArguments(): boolean {
    return /\$\{?#/.test(this.#script) || this.isGuarded("1");
  }

  /** The script tests the variable, or stops if it is not set. */
  isGuarded(name: string): boolean {
    const use = `\\$(?:${name}\\b|\\{${name}\\b)`;
    const test = `(?:-[dezn]\\s+"?${use})|(?:${use}[^\\s]*\\s+!?==?\\s+(?:""|''))|\\{${name}:[?=]`;
    return new RegExp(test).test(this.#script);
  }

  /** Every value that it is given is one word, with nothing in it that the shell would expand. */
  isPlain(name: string, seen: readonly string[] = []): boolean {
    const values = this.valuesOf(name);
    if (values.length === 0) return this.#settled.has(name) || this.#isSetElsewhere(name);
    if (seen.includes(name)) return this.#settled.has(name);
    const isPlainText = (text: string) =>
      isPlainValue(text.replace(MARK, (mark) => (this.#settled.has(mark) ? "x" : " ")));
    const isPlainPart = (part: WordPart): boolean => {
      if (part.type === "DoubleQuoted")
        return part.parts.length > 0 && part.parts.every(isPlainPart);
      if (part.type === "Literal" || part.type === "SingleQuoted") return isPlainText(part.value);
      return this.isPlainExpansion(part.text, [...seen, name]);
    };
    return values.every((word) => word.parts?.every(isPlainPart) ?? isPlainText(word.value));
  }

  /** As `isPlain`, for text such as `$name` or `$(mktemp -d)`. */
  isPlainExpansion(text: string, seen: readonly string[] = []): boolean {
    // Whoever overrides `${DIR:-/srv/app}` has chosen the value on purpose.
    const fallback = /^\$\{\w+:[-=]["']?([^"'}]*)["']?\}$/.exec(text)?.[1];
    if (fallback !== undefined) return isPlainValue(fallback);
    const name = variableIn(text);
    return name
      ? this.isPlain(name, seen)
      : /^(?:\$\(|`)(?:mktemp|id|uname|whoami|nproc)\b/.test(text);
  }

  /** Whether an expansion such as `$name` can be trusted not to be empty. */
  givesText(expansion: string): boolean {
    const name = variableIn(expansion);
    return name === undefined || !this.mayBeEmpty(name);
  }

  /** Its value, if it is given just one, and that is written out. */
  onlyValue(name: string): string | undefined {
    const [word, ...others] = this.valuesOf(name);
    return word && others.length === 0 ? fixedValue(word) : undefined;
  }

  /** A path without its quotes and braces. A leading variable that is set just once is filled in. */
  pathOf(source: string): string {
    return unquoted(source).replace(/^\$(\w+)/, (whole, name: string) => {
      const [value, ...others] = this.valuesOf(name);
      return value && others.length === 0 ? unquoted(value.text) : whole;
    });
  }

  /** Nothing shows that it has a value. */
  mayBeEmpty(name: string, seen: readonly string[] = []): boolean {
    if (this.#settled.has(name) || FROM_LOGIN.test(name) || this.isGuarded(name)) return false;
    const values = this.valuesOf(name);
    if (values.length === 0)
      return !/\bset\s+(?:-\w*u|-o\s+nounset)/.test(this.#script) && !this.#isSetElsewhere(name);
    return values.every(({ text }) => {
      const bare = text.replaceAll(/["']/g, "");
      const other = variableIn(bare);
      return other ? seen.includes(other) || this.mayBeEmpty(other, [...seen, name]) : bare === "";
    });
  }

  valuesOf(name: string): readonly Word[] {
    if (!this.#values) {
      const values = new Map<string, Word[]>();
      const add = (variable: string, words: readonly Word[]) =>
        values.set(variable, [...(values.get(variable) ?? []), ...words]);
      walk(this.#tree(), (node) => {
        if (node.type === "For") add(node.name.value, node.wordlist ?? [node.name]);
        else if (node.type === "Assignment" && node.value.type === "Word")
          add(node.name, [node.value]);
      });
      this.#values = values;
    }
    return this.#values.get(name) ?? [];
  }
}

/** The name in `$name` or `${name}`. */
function variableIn(text: string): string | undefined {
  const [, bare, braced] = /^\$(?:(\w+)|\{(\w+)\})$/.exec(text) ?? [];
  return bare ?? braced;
}
