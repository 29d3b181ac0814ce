import { error, FindcError } from "../../../grammar/diagnostics.ts";
import { traitsOf } from "../../../grammar/ir/index.ts";
import { leavesOnDirectories } from "../../../grammar/ir/reach.ts";
import type { Pass } from "../pass.ts";

export const implyChildrenFirst: Pass = {
  name: "imply-children-first",
  description: "a directory may be deleted or moved, so its contents come first",
  run(search) {
    const actions = leavesOnDirectories(search);
    const change = actions.find((action) => traitsOf(action).needsContentsFirst);
    const prune = actions.find((action) => action.kind === "prune");
    if (prune && change && !search.childrenFirst) {
      const message = `\`prune\` would protect nothing: this \`${change.kind}\` can meet a directory, so contents go first`;
      const hint = "Use `skip` to keep a directory, and all in it, out of the search.";
      throw new FindcError([error("prune-with-delete", message, prune.span, hint)]);
    }
    return change ? { ...search, childrenFirst: true } : search;
  },
};
