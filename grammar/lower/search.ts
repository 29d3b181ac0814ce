import {
  FILE_TYPES,
  NO_SPAN,
  junction,
  type Expression,
  type FileType,
  type PathValue,
  type Search,
} from "../ir/index.ts";
import { asStartPath } from "../literals/paths.ts";
import { fail } from "../messages.ts";
import * as t from "../syntax/tokens.ts";
import {
  findToken,
  findWord,
  hasWord,
  nodesOf,
  tokenOf,
  tokensOf,
  wordOf,
  type Syntax,
} from "../syntax/tree.ts";
import { CLAUSES, SORT_KEYS } from "../syntax/words.ts";
import { lowerCondition } from "./conditions.ts";
import type { Context } from "./context.ts";
import { lowerSteps } from "./steps.ts";

const KIND_OF: Partial<Record<FileType, "files" | "directories" | "links">> = {
  file: "files",
  directory: "directories",
  link: "links",
};

type SingleClause = Exclude<(typeof CLAUSES)[number], "in" | "skip" | "where">;

export function lowerSearch(node: Syntax, context: Context): Search {
  const starts: PathValue[] = [];
  const conditions: Record<"skip" | "where", Expression[]> = { skip: [], where: [] };
  const settings = new Map<SingleClause, Partial<Search>>();
  for (const clause of nodesOf(node, "clause")) {
    const word = wordOf(clause, CLAUSES);
    if (word === "in") {
      for (const token of tokensOf(clause).slice(1)) {
        if (token.tokenType === t.Comma) continue;
        context.attempt(() => starts.push(asStartPath(context.path(token))));
      }
    } else if (word === "skip" || word === "where") {
      for (const condition of nodesOf(clause, "condition"))
        conditions[word].push(lowerCondition(condition, context));
    } else {
      context.attempt(() => {
        const hint = "Only `in`, `skip` and `where` may repeat.";
        if (settings.has(word))
          fail(
            "duplicate-clause",
            `The search already has a \`${word}\` clause`,
            clause.span,
            hint,
          );
        settings.set(word, lowerSetting(word, clause, context));
      });
    }
  }
  const kinds = tokensOf(node).map(t.keywordOf);
  const search: Search = {
    types: FILE_TYPES.filter(
      (type) => kinds.includes("entries") || (KIND_OF[type] && kinds.includes(KIND_OF[type])),
    ),
    starts: starts.length > 0 ? starts : [{ home: false, text: ["."], span: NO_SPAN }],
    skip: junction("or", conditions.skip),
    where: junction("and", conditions.where),
    depth: { min: 0 },
    follow: "starts",
    oneFilesystem: false,
    childrenFirst: false,
    steps: lowerSteps(node, context),
    span: node.span,
  };
  const whole = [...settings.values()].reduce<Search>((all, one) => ({ ...all, ...one }), search);
  const isListed = (type: FileType): boolean => type === "file" || type === "link";
  return whole.git ? { ...whole, types: whole.types.filter(isListed) } : whole;
}

function lowerSetting(word: SingleClause, clause: Syntax, context: Context): Partial<Search> {
  const { span } = clause;
  switch (word) {
    case "follow":
      return { follow: wordOf(clause, ["links", "nothing"]) };
    case "one":
      return { oneFilesystem: true };
    case "children":
      return { childrenFirst: true };
    case "sorted": {
      const key = findWord(clause, SORT_KEYS) ?? "path";
      return { sorted: { key, descending: hasWord(clause, "descending"), span } };
    }
    case "limit":
      return { limit: { count: context.count(tokenOf(clause, t.Numeral, t.Variable)), span } };
    case "except":
      return {
        exceptFirst: { count: context.count(tokenOf(clause, t.Numeral, t.Variable)), span },
      };
    case "from": {
      if (hasWord(clause, "git")) return { git: { tracked: hasWord(clause, "tracked"), span } };
      const database = findToken(clause, t.Quoted, t.Variable);
      return { locate: { ...(database && { database: context.path(database) }), span } };
    }
  }
}
