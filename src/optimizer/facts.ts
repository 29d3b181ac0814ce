import type { Expression } from "../../grammar/ir/index.ts";
import { outcomesOf, type TypeSet } from "../../grammar/ir/type-sets.ts";
import { isEmpty, narrow, rangeTestOf, type Range } from "../../grammar/ir/ranges.ts";

type Numbering = (expression: Expression) => number;

/** What is known about an entry at one point in a condition. */
export class Facts {
  readonly #numberOf: Numbering;
  readonly #ranges: Map<string, Range>;
  readonly #answers = new Map<number, boolean>();
  #types: TypeSet;
  #outer: Facts | undefined;

  constructor(numberOf: Numbering, types: TypeSet, ranges: Iterable<[string, Range]>) {
    this.#numberOf = numberOf;
    this.#types = types;
    this.#ranges = new Map(ranges);
  }

  /** The same facts, to which a group can add its own without changing these. */
  branch(): Facts {
    const inner = new Facts(this.#numberOf, this.#types, this.#ranges);
    inner.#outer = this;
    return inner;
  }

  /** The outcome of a pure expression, if the facts settle it. */
  decide(expression: Expression): boolean | undefined {
    const { ifTrue, ifFalse } = outcomesOf(expression);
    if (!(this.#types & ifTrue)) return false;
    if (!(this.#types & ifFalse)) return true;
    const test = rangeTestOf(expression);
    if (test) {
      const known = this.#ranges.get(test.measure) ?? test.domain;
      if (isEmpty(narrow(known, test, true))) return false;
      if (isEmpty(narrow(known, test, false))) return true;
    }
    return this.#recall(this.#numberOf(expression));
  }

  /** Takes in that a pure expression had this outcome. */
  learn(expression: Expression, outcome: boolean): void {
    if (expression.kind === "not") return this.learn(expression.operand, !outcome);
    const { ifTrue, ifFalse } = outcomesOf(expression);
    this.#types &= outcome ? ifTrue : ifFalse;
    this.#answers.set(this.#numberOf(expression), outcome);
    const test = rangeTestOf(expression);
    if (test) {
      const known = this.#ranges.get(test.measure) ?? test.domain;
      this.#ranges.set(test.measure, narrow(known, test, outcome));
    }
  }

  /** An effect may change the file. Its type and depth were settled by the walk. */
  forgetChangeable(): void {
    for (const measure of this.#ranges.keys()) {
      if (measure !== "depth") this.#ranges.delete(measure);
    }
    this.#answers.clear();
    this.#outer = undefined;
  }

  #recall(number: number): boolean | undefined {
    return this.#answers.get(number) ?? (this.#outer && this.#outer.#recall(number));
  }
}
