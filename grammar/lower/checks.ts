import { error, type Diagnostic } from "../diagnostics.ts";
import {
  actionsOf,
  isBatched,
  isField,
  traitsOf,
  type Action,
  type Leaf,
  type Search,
  type Step,
} from "../ir/index.ts";
import { leavesOnDirectories, typesReaching } from "../ir/reach.ts";
import { typeSet } from "../ir/type-sets.ts";

/** What is wrong with a search as a whole, though each of its parts is sound. */
export function checkSearch(search: Search): Diagnostic[] {
  const found: Diagnostic[] = [];
  const actions = actionsOf(search);
  const change = actions.find((action) => traitsOf(action).changesFiles);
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
  if (search.exceptFirst && !search.sorted) {
    const message = "Without `sorted`, chance decides which entries come first";
    const hint = "Say which do, as in `sorted by modified descending except first 5`.";
    found.push(error("except-needs-sorted", message, search.exceptFirst.span, hint));
  }
  const copy = actions.some(isCopy) && leavesOnDirectories(search).find(isCopy);
  if (copy) {
    const message = "`copy` takes files and links, but a directory could come here";
    const hint = 'Search for `files, links`. `copy to "backup/{path}"` makes the directories.';
    found.push(error("copy-directory", message, copy.span, hint));
  }
  const prune = actions.find(({ kind }) => kind === "prune");
  if (prune && search.childrenFirst) {
    const message = "With `children first`, a directory has been entered before `prune` meets it";
    found.push(error("prune-too-late", message, prune.span, "Use `skip` to stay out of it."));
  }
  findFinal(search.steps, found);
  return [
    ...found,
    ...checkGit(search),
    ...(actions.some(beginsWithTarget) ? checkTargets(search) : []),
  ];
}

function beginsWithTarget(leaf: Leaf): boolean {
  const [first, next] = "destination" in leaf ? leaf.destination.template : [];
  return isField(first) && first.name === "target" && !!next;
}

/** A link's target may be absolute, so no `./` can keep an empty one from leading to `/`. */
function checkTargets(search: Search): Diagnostic[] {
  return [...typesReaching(search)].flatMap(([leaf, types]) => {
    if (!beginsWithTarget(leaf) || !(types & ~typeSet(["link"]))) return [];
    const message = "`{target}` is empty for what is not a link, so this could begin at `/`";
    return error("empty-target", message, leaf.span, "Search for `links`, or begin with `./`.");
  });
}

const isCopy = ({ kind }: Leaf): boolean => kind === "copy";

function checkGit({ git, types, follow, oneFilesystem }: Search): Diagnostic[] {
  if (!git) return [];
  if (types.length === 0) {
    const message = "Git lists files and links, never directories";
    return [error("not-from-git", message, git.span, "Search for `files`, or drop `from git`.")];
  }
  const clause = follow === "links" ? "follow links" : oneFilesystem && "one filesystem";
  if (!clause) return [];
  const message = `\`${clause}\` steers a walk, and with \`from git\` there is none`;
  return [error("not-from-git", message, git.span, `Drop \`${clause}\`.`)];
}

/** Reports the step after an action that must be the last; returns such an action if the steps may end in one. */
function findFinal(steps: readonly Step[], found: Diagnostic[]): Action | undefined {
  let final: Action | undefined;
  for (const step of steps) {
    if (final) {
      found.push(tooLate(step, final));
      return undefined;
    }
    if (step.kind === "when") {
      const [then, otherwise] = [findFinal(step.then, found), findFinal(step.otherwise, found)];
      final = then ?? otherwise;
    } else if (traitsOf(step).runs === "later" || traitsOf(step).entry === "moved") final = step;
  }
  return final;
}

function tooLate({ span }: Step, final: Action): Diagnostic {
  if (final.kind !== "run") {
    const message = `After \`${final.kind}\` the entry is somewhere else, so no step can follow`;
    return error("step-after-move", message, span, `Put the \`${final.kind}\` last.`);
  }
  const how = isBatched(final.command) ? "A batched" : "A parallel";
  const message = `${how} \`run\` happens later, so no step can come after it`;
  const hint = "Put the `run` last, or run it for each entry: `{path}`, and not in parallel.";
  return error("step-after-batch", message, span, hint);
}
