import { $, type Options, type ProcessPromise } from "zx";
import { resolveDialect } from "../targets/dialects/index.ts";
import { emitCommand } from "../targets/shell/index.ts";
import { localTarget } from "./local-system.ts";
import { type TagValue, templateQuery } from "./runner/tag.ts";

export interface ShellFindTag {
  /** Runs the search with this machine's own find. The values are data, never query text. */
  (strings: TemplateStringsArray, ...values: TagValue[]): ProcessPromise;
  /** The same tag, with zx's options. */
  (options: Partial<Options>): ShellFindTag;
}

function tagWith(options: Partial<Options>): ShellFindTag {
  function tag(strings: TemplateStringsArray, ...values: TagValue[]): ProcessPromise;
  function tag(more: Partial<Options>): ShellFindTag;
  function tag(
    first: TemplateStringsArray | Partial<Options>,
    ...values: TagValue[]
  ): ProcessPromise | ShellFindTag {
    if (typeof first !== "object" || (Array.isArray(first) && !("raw" in first))) {
      throw new TypeError("$find is a template tag: write $find`files in ${dir}`");
    }
    if (!("raw" in first)) return tagWith({ ...options, ...first });
    const dialect = resolveDialect(localTarget(options.env ?? $.env));
    const { code } = emitCommand(templateQuery(first, values), dialect, {
      reportsEveryFailure: true,
    });
    // zx's own shell and its pipefail would take a reader that stops early for a failure.
    return $({ ...options, sync: false })`sh -c ${code}`;
  }
  return tag;
}

export const $find: ShellFindTag = tagWith({});
