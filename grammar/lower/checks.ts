import { error, warning, type Diagnostic } from "../diagnostics.ts";
import {
  actionsOf,
  conditionsOf,
  isBatched,
  literalOf,
  someExpression,
  traitsOf,
  type Action,
  type Search,
  type Step,
} from "../ir/index.ts";
import { cite } from "../messages.ts";

/** What is wrong with a search as a whole, though each of its parts is sound. */
export function checkSearch(search: Search): Diagnostic[] {
  const found: Diagnostic[] = [];
  const actions = actionsOf(search);
  const change = actions.find((action) => traitsOf(action).entry !== "kept");
  if (change && search.follow === "links") {
    const message = `With \`follow links\`, \`${change.kind}\` could reach files outside the start paths`;
    found.push(error("follow-and-change", message, change.span, "Drop `follow links`."));
  }
  if (change && search.limit && !search.sorted) {
    const message = `Without \`sorted\`, chance decides which entries \`${change.kind}\` gets`;
    const { span } = search.limit;
    const fix = { span: { start: span.start, end: span.start }, replacement: "sorted " };
    const hint = "Say which come first, as in `sorted by modified limit 10`.";
    found.push(error("limit-needs-sorted", message, span, hint, fix));
  }
  const prune = actions.find(({ kind }) => kind === "prune");
  if (prune && search.childrenFirst) {
    const message = "With `children first`, a directory has been entered before `prune` meets it";
    found.push(error("prune-too-late", message, prune.span, "Use `skip` to stay out of it."));
  }
  findDeferred(search.steps, found);
  return [...found, ...repeatedStarts(search)];
}

/** Reports the step after a run that happens later; returns such a run if the steps may end in one. */
function findDeferred(steps: readonly Step[], found: Diagnostic[]): Action | undefined {
  let deferred: Action | undefined;
  for (const step of steps) {
    if (deferred?.kind === "run") {
      const how = isBatched(deferred.command) ? "A batched" : "A parallel";
      const message = `${how} \`run\` happens later, so no step can come after it`;
      const hint = "Put the `run` last, or run it for each entry: `{path}`, and not in parallel.";
      found.push(error("step-after-batch", message, step.span, hint));
      return undefined;
    }
    if (step.kind === "when") {
      const [then, otherwise] = [
        findDeferred(step.then, found),
        findDeferred(step.otherwise, found),
      ];
      deferred = then ?? otherwise;
    } else if (traitsOf(step).runs === "later") {
      deferred = step;
    }
  }
  return deferred;
}

/** `in src where "src/*.c"` looks in `src/src`. */
function repeatedStarts(search: Search): Diagnostic[] {
  const names = new Set<string>();
  for (const { text } of search.starts) {
    const path = literalOf(text)?.replace(/^(?:\.\/)+/, "") ?? "";
    for (const name of [path, path.slice(path.lastIndexOf("/") + 1)]) names.add(name);
  }
  for (const name of ["", ".", ".."]) names.delete(name);
  const found = new Map<number, Diagnostic>();
  const prefixOf = (text: string): string | undefined =>
    [...text.matchAll(/\//g)]
      .map(({ index }) => text.slice(0, index))
      .find((one) => names.has(one));
  for (const condition of names.size > 0 ? conditionsOf(search) : []) {
    someExpression(condition, (test) => {
      if (test.kind !== "glob" || test.subject !== "path") return false;
      const name = test.globs
        .map(([first]) =>
          first?.kind === "text" ? prefixOf(first.text.slice(0, 4096)) : undefined,
        )
        .find((prefix) => prefix !== undefined);
      if (name === undefined) return false;
      const message = `This pattern begins with ${cite(name)}, but is matched below that start path`;
      const hint = `Drop ${cite(`${name}/`)} from it, unless there is another inside.`;
      found.set(test.span.start, warning("path-repeats-start", message, test.span, hint));
      return false;
    });
  }
  return [...found.values()];
}
