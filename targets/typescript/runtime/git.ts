import { dirname } from "node:path";
import { decode } from "./bytes.ts";
import { warn } from "./command-line.ts";
import { capture } from "./commands.ts";
import { reacher } from "./locate.ts";
import { codeOf, type Entry, type Search, type Task } from "./search.ts";
import { openStart, visitAlone, type Plan } from "./walk.ts";

export type GitFiles = "tracked" | "unignored";

/** What git lists at or below a start path, as paths from there. The start itself is the empty path. */
export function* askGit(root: Entry, which: GitFiles): Task<string[]> {
  const { search, path, name } = root;
  const isDirectory = root.type === "d";
  // Only with --others does git insist on a work tree.
  const others = ["--others", which === "tracked" ? "--exclude=*" : "--exclude-standard"];
  const place = ["-C", isDirectory ? path : dirname(path), "--literal-pathspecs"];
  const only = isDirectory ? [] : ["--", name];
  const words = ["git", ...place, "ls-files", "-z", "--cached", ...others, ...only];
  const { outcome, output, messages } = yield* capture(search, words);
  const said = decode(messages).trim().split("\n").filter(Boolean);
  if (outcome !== 0) {
    const reason =
      codeOf(outcome) === "ENOENT"
        ? "git is not installed"
        : said.join(" ").replace(/^fatal: /, "") || String(outcome);
    search.report(new Error(`${path}: cannot list files from git: ${reason}`));
    return [];
  }
  for (const message of said) warn(search, `${path}: git: ${message}`);
  // A file with a merge conflict is listed once for each side. A name that ends in / is a directory.
  const paths = [...new Set(decode(output).split("\0"))].filter((each) => /[^/]$/.test(each));
  return isDirectory ? paths.sort() : paths.includes(name) ? [""] : [];
}

/** As `walk`, with the candidates taken from git. */
export function* fromGit(
  search: Search,
  starts: readonly string[],
  which: GitFiles,
  plan: Plan,
): Task {
  for (const start of starts) {
    const root = search.stopped ? undefined : openStart(search, start, plan);
    if (!root) continue;
    const reach = reacher(root, plan);
    for (const path of yield* askGit(root, which)) {
      if (search.stopped) return;
      const names = path === "" ? [] : path.split("/");
      if (plan.named && !plan.named({ name: names.at(-1) ?? root.name })) continue;
      const entry = yield* reach.entry(names);
      if (entry?.type === "f" || entry?.type === "l") yield* visitAlone(entry, plan.visit);
    }
  }
}
