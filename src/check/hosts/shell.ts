import { ExcerptBuilder } from "../text/excerpt.ts";
import { type Host, optionsIn, snippet } from "./host.ts";

/** Its name or folder shows that it builds, tests or packages a project. */
export const isBuildScript = (file: string): boolean =>
  /(?:^|\/)(?:(?:\.?ci|\.github|hack|tests?|debian|[\w-]*packages|build)\/|(?:PKG|APK)BUILD$|build\.sh$)|\.(?:ebuild|spec)$/.test(
    file,
  );

export const shellScript: Host = {
  hasComments: true,
  snippets(text, file) {
    const opening = /^#.*/.exec(text)?.[0] ?? "";
    const hasInterpreter = opening.startsWith("#!");
    const isZsh = hasInterpreter
      ? /\bzsh\b/.test(opening)
      : /^#(?:compdef|autoload)\b/.test(opening) || /\.z(?:sh|profile|log)[^/]*$/.test(file);
    // bats fails a test at the first command that fails.
    const isBats = file.endsWith(".bats") || (hasInterpreter && /\bbats\b/.test(opening));
    const options = optionsIn(isBats ? "errexit" : hasInterpreter ? opening : "");
    return [snippet(new ExcerptBuilder(text).copy(0, text.length).build(), { isZsh, options })];
  },
};
