import { warning, type Diagnostic, type Fix } from "../diagnostics.ts";
import { conditionsOf, literalOf, someExpression, type Glob, type Span } from "../ir/index.ts";
import { DIRECTORY } from "../ir/type-sets.ts";
import { cite } from "../messages.ts";
import { insertion, stringIn, textAt, type Reading } from "./reading.ts";

// `.env` and `.git` are whole names, so only extensions that are known to be nothing else count.
const EXTENSION =
  /^\.(?:[cm]?[jt]sx?|[ch](?:pp|c|h)?|py[co]?|rb|rs|go|java|class|kt|swift|zig|dart|scala|cs|php|pl|lua|sh|sql|s?css|html?|vue|json|ya?ml|toml|xml|ini|conf|cfg|csv|md|rst|txt|pdf|docx?|xlsx?|pptx?|jpe?g|png|gif|svg|webp|heic|mp[34]|webm|mov|mkv|avi|wav|flac|zip|tar|t?gz|tar\.gz|bz2|xz|iso|o|so|dll|exe|jar|orig|swp)$/i;
/** These are also names of directories. */
const FILE_EXTENSION = /^\.(?:log|tmp|temp|bak|old)$/i;

/** `".js"` matches only an entry of that very name. */
export function bareExtensions({ source, leaves }: Reading): Diagnostic[] {
  return leaves.flatMap(([test, types]) => {
    if (test.kind !== "glob" || test.subject !== "name" || !(types & ~DIRECTORY)) return [];
    const isExtension = ([part, other]: Glob): boolean =>
      part?.kind === "text" &&
      !other &&
      (EXTENSION.test(part.text) || (!(types & DIRECTORY) && FILE_EXTENSION.test(part.text)));
    const span = test.globs.every(isExtension) && stringIn(source, test.span);
    if (!span) return [];
    const written = textAt(source, span);
    const message = `${cite(written)} matches only an entry with that whole name`;
    const hint = `For the extension, write ${cite(`${written.charAt(0)}*${written.slice(1)}`)}.`;
    return warning("bare-extension", message, span, hint, insertion(span.start + 1, "*"));
  });
}

/** A pattern keeps a `/`, or it would become one for a name at any depth. */
function withoutStart(start: string, source: string, test: Span): Fix | undefined {
  const span = stringIn(source, test);
  const written = span ? textAt(source, span) : "";
  const pattern = written.slice(1).replace(/^\.\//, "");
  if (!span || !pattern.startsWith(`${start}/`)) return undefined;
  const rest = pattern.slice(start.length + 1);
  return { span, replacement: written.charAt(0) + (/\/../.test(rest) ? rest : `./${rest}`) };
}

/** `in src where "src/*.c"` looks in `src/src`. */
export function repeatedStarts({ search, source }: Reading): Diagnostic[] {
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
      const fix = withoutStart(name, source, test.span);
      found.set(test.span.start, warning("path-repeats-start", message, test.span, hint, fix));
      return false;
    });
  }
  return [...found.values()];
}
