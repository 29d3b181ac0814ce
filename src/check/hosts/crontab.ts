import { slice } from "../text/edits.ts";
import { ExcerptBuilder } from "../text/excerpt.ts";
import { linesOf } from "../text/lines.ts";
import { withoutLineBreaks } from "../text/one-line.ts";
import { type Host, isPlainValue, type Snippet, snippet } from "./host.ts";

const SCHEDULE = /^\s*(?:@[a-z]+|[\d*~][^\s=]*(?:\s+\S+){4})\s+/;
const USER = /^[a-z_][\w.-]*\s+/i;
/** The system's crontabs name a user, which shows elsewhere only by what follows it. */
const LIKE_A_USER = /^(?:root|(?!sudo|nice|command|exec|env|time)[\w-]+(?=\s+(?:\S*\/)?find\s))\s/;

export const crontab: Host = {
  hasComments: true,
  snippets(text, file) {
    const hasUsers = /(?:^|\/)(?:cron\.d\/[^/]*|etc\/crontab)$|\.cron\.d$/.test(file);
    const settled = new Set<string>();
    const snippets: Snippet[] = [];
    for (const line of linesOf(text)) {
      const content = slice(text, line);
      const [, name, value = ""] = /^\s*(\w+)\s*=\s*["']?(.*?)["']?\s*$/.exec(content) ?? [];
      if (name && isPlainValue(value)) settled.add(name);
      const schedule = SCHEDULE.exec(content)?.[0];
      if (!schedule) continue;
      const rest = content.slice(schedule.length);
      const user = hasUsers || LIKE_A_USER.test(rest) ? (USER.exec(rest)?.[0] ?? "") : "";
      const start = line.start + schedule.length + user.length;

      // What follows a bare % is the command's input. Inside a word, that is never what was meant.
      const cut = /(?<!\\)%/.exec(text.slice(start, line.end));
      const end = cut ? start + cut.index : line.end;
      const before = text.slice(start, end).replace(/'[^']*'|"[^"]*"/g, "x");
      const isSlip = cut && /['"]|\+$|-printf\s+$/.test(before) && !/(?:^|\s)#/.test(before);
      const builder = new ExcerptBuilder(text);
      builder.scan({ start, end: isSlip ? line.end : end }, /\\%/g, (_, at) =>
        builder.put("%", at.start, at.end),
      );
      const excerpt = withoutLineBreaks(builder.build((fresh) => fresh.replaceAll("%", "\\%")));
      const message = "cron ends the command at this %; write each one as \\%";
      const defect = isSlip ? { message, span: { start: end, end: end + 1 } } : undefined;
      snippets.push(snippet(excerpt, { settled: new Set(settled), defect }));
    }
    return snippets;
  },
};
