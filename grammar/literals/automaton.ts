import { characterSet, setHas, type CharacterSet, type RegexNode } from "../ir/index.ts";
import { classRanges } from "./sets.ts";

/** A fork's branches are in the order that JavaScript tries them. */
type State =
  | { readonly kind: "accept" }
  | { readonly kind: "read"; readonly set: CharacterSet; readonly next: number }
  | { readonly kind: "start" | "end" | "boundary"; readonly next: number }
  | { readonly kind: "fork"; readonly branches: number[] };

/** What lies on one side of a position in a line. */
type Side = "edge" | "word" | "other";

const ACCEPT = 0;
const WORD = characterSet(classRanges("word"));

export class TooComplex extends Error {}

/** The work that is left for one regex. Subsets of states can be exponentially many. */
export class Budget {
  private left = 2_000_000;

  spend(steps: number): void {
    if ((this.left -= steps) < 0) throw new TooComplex();
  }
}

/** A regex as states, run over every possible line at once. */
export class Automaton {
  private readonly states: State[] = [{ kind: "accept" }];
  private readonly entry: number;
  private readonly ignoreCase: boolean;
  private readonly budget: Budget;
  private sawMerge = false;

  constructor(tree: RegexNode, ignoreCase: boolean, budget: Budget) {
    this.ignoreCase = ignoreCase;
    this.budget = budget;
    this.entry = this.build(tree, ACCEPT);
  }

  /** Whether the match that JavaScript finds first is always the longest one. */
  prefersLongest(): boolean {
    return this.explore(([tried = [], abandoned = []], close) => {
      const reached = close(tried);
      const rest = close(abandoned);
      const cut = reached.indexOf(ACCEPT);
      if (cut < 0) return rest.includes(ACCEPT) ? undefined : [reached, rest];
      // Once it has a match, JavaScript gives up the ways that it would have tried later.
      return [reached.slice(0, cut), [...reached.slice(cut), ...rest].sort((a, b) => a - b)];
    });
  }

  /** Whether no text matches in two ways. */
  isUnambiguous(): boolean {
    this.sawMerge = false;
    return this.explore(([threads = []], close) => {
      const reached = close(threads);
      return this.sawMerge ? undefined : [reached.sort((a, b) => a - b)];
    });
  }

  /** Visits every reachable list of thread lists. False as soon as `step` returns nothing. */
  private explore(
    step: (lists: number[][], close: (threads: number[]) => number[]) => number[][] | undefined,
  ): boolean {
    const alphabet = this.alphabet();
    const sides: Side[] = ["edge", "word", "other"];
    const pending = sides.map((before) => ({ before, lists: [[this.entry]] }));
    const seen = new Set<string>();
    for (const { before, lists } of pending) {
      for (const after of sides) {
        const visited = new Set<number>();
        const reached = step(lists, (threads) => this.close(threads, before, after, visited));
        if (!reached) return false;
        for (const code of alphabet.filter((one) => sideOf(one) === after)) {
          const moved = reached.map((threads) => threads.flatMap((id) => this.read(id, code)));
          const key = `${after} ${moved.join(" ")}`;
          if (!seen.has(key)) pending.push({ before: after, lists: moved });
          seen.add(key);
        }
      }
    }
    return true;
  }

  /** The states that read or accept, reached without reading, in order of preference. */
  private close(threads: number[], before: Side, after: Side, visited: Set<number>): number[] {
    const holds = {
      start: before === "edge",
      end: after === "edge",
      boundary: (before === "word") !== (after === "word"),
    };
    const reached: number[] = [];
    const stack = threads.toReversed();
    for (let id = stack.pop(); id !== undefined; id = stack.pop()) {
      const state = this.states[id];
      this.budget.spend(1);
      if (visited.has(id)) this.sawMerge = true;
      else if (state?.kind === "fork") stack.push(...state.branches.toReversed());
      else if (!state || state.kind === "read" || state.kind === "accept") reached.push(id);
      else if (holds[state.kind]) stack.push(state.next);
      visited.add(id);
    }
    return reached;
  }

  private read(id: number, code: number): number[] {
    const state = this.states[id];
    this.budget.spend(1);
    return state?.kind === "read" && this.has(state.set, code) ? [state.next] : [];
  }

  private has(set: CharacterSet, code: number): boolean {
    if (!this.ignoreCase) return setHas(set, code);
    return casesOf(code).some((one) => setHas(set, one) !== set.negated) !== set.negated;
  }

  /** One character from each stretch that the regex treats alike. */
  private alphabet(): number[] {
    const sets = this.states.flatMap((state) => (state.kind === "read" ? [state.set] : []));
    const edges = [WORD, ...sets].flatMap(({ ranges }) => ranges.flatMap(([a, b]) => [a, b + 1]));
    const codes = [1, 11, ...edges].filter((code) => code !== 10 && code <= 0x10ffff);
    return [...new Set(this.ignoreCase ? codes.flatMap(casesOf) : codes)];
  }

  private add(state: State): number {
    this.budget.spend(20);
    return this.states.push(state) - 1;
  }

  private build(node: RegexNode, next: number): number {
    switch (node.kind) {
      case "text":
        return [...node.text].reduceRight((rest, character) => {
          const code = character.codePointAt(0) ?? 0;
          return this.add({ kind: "read", set: characterSet([[code, code]]), next: rest });
        }, next);
      case "any":
        return this.add({ kind: "read", set: characterSet([], true), next });
      case "set":
        return this.add({ kind: "read", set: node, next });
      case "group":
        return this.build(node.body, next);
      case "sequence":
        return node.items.reduceRight((rest, item) => this.build(item, rest), next);
      case "choice":
        return this.add({
          kind: "fork",
          branches: node.options.map((one) => this.build(one, next)),
        });
      case "repeat":
        return this.repeat(node.body, node.min, node.max, next);
      default:
        return this.add({ kind: node.kind, next });
    }
  }

  private repeat(body: RegexNode, min: number, max: number, next: number): number {
    let entry = next;
    if (max === Infinity) {
      const branches: number[] = [];
      entry = this.add({ kind: "fork", branches });
      branches.push(this.build(body, entry), next);
    } else {
      for (let count = min; count < max; count++)
        entry = this.add({ kind: "fork", branches: [this.build(body, entry), next] });
    }
    for (let count = 0; count < min; count++) entry = this.build(body, entry);
    return entry;
  }
}

const sideOf = (code: number): Side => (setHas(WORD, code) ? "word" : "other");

function casesOf(code: number): number[] {
  const character = String.fromCodePoint(code);
  const cases = [character, character.toLowerCase(), character.toUpperCase()];
  return cases.map((one) => one.codePointAt(0) ?? code);
}
