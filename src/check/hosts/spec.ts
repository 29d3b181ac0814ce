import { ExcerptBuilder } from "../text/excerpt.ts";
import { type Host, snippet } from "./host.ts";

const SCRIPTS =
  "prep|conf|build|install|check|clean|(?:pre|post)(?:un|trans)?|(?:trans)?(?:file)?trigger\\w*";
const SECTION = new RegExp(
  String.raw`^%(?:(${SCRIPTS})|package|description|files|changelog)(?![\w-]).*`,
  "gm",
);
const MACRO = /%%|%\{(?:[^{}\n]|\{[^{}\n]*\})*\}|%(?:_\w+|buildroot)|^[ \t]*%\w+/gm;

/** An RPM package's scripts. rpm pastes in each macro before the shell starts. */
export const rpmSpec: Host = {
  hasComments: true,
  snippets(text) {
    const sections = [...text.matchAll(SECTION)];
    return sections.flatMap(({ 0: heading, 1: isScript, index }, at) => {
      if (!isScript || /\s-p\s+(?!\S*sh\b)/.test(heading)) return [];
      const body = { start: index + heading.length, end: sections[at + 1]?.index ?? text.length };
      const builder = new ExcerptBuilder(text);
      builder.scan(body, MACRO, (macro, { start, end }) =>
        macro === "%%" ? builder.put("%", start, end) : builder.mark(start, end),
      );
      const excerpt = builder.build((fresh) => fresh.replaceAll("%", "%%"));
      const settled = new Set([...builder.marks.keys(), "RPM_BUILD_ROOT", "RPM_BUILD_DIR"]);
      return [snippet(excerpt, { headings: [index], settled })];
    });
  },
};
