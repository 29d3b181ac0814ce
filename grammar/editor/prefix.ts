import { tokenMatcher, type IToken } from "chevrotain";
import { standIns } from "../syntax/lexer.ts";
import * as t from "../syntax/tokens.ts";
import { ALSO_PATHS, CLAUSES, STEPS } from "../syntax/words.ts";

const STATEMENTS: readonly string[] = [...CLAUSES, ...STEPS];

/**
 * A few tokens that the grammar continues as it does all the given ones: what is finished is left
 * out. Content assist backtracks, so it needs a short input; and earlier mistakes cannot stop it.
 */
export function shorten(tokens: readonly IToken[]): IToken[] {
  /** Stands for everything around the current statement. */
  let frame = "";
  let current: IToken[] = [];
  let parentheses = 0;
  /** For each open brace, what stands for it and its contents once it is closed. */
  const blocks: { frame: string; closed: string }[] = [];

  for (const token of tokens) {
    const word = t.keywordOf(token) ?? "";
    const [first, last] = [t.keywordOf(current[0]), t.keywordOf(current.at(-1))];
    const continuesRun = first === "run" && (word === "in" || word === "from");
    const wantsOperand = /^(?:in|,|skip|where|when|and|or|not|\(|=)$/i.test(
      current.at(-1)?.image ?? "",
    );
    const isOperand = wantsOperand && ALSO_PATHS.some((one) => one === word);
    if (word === "let" || word === "query") {
      [frame, current, parentheses, blocks.length] = ["", [token], 0, 0];
    } else if (last === "let" || last === "query") current.push(token);
    else if (first === "let" && tokenMatcher(token, t.Kind)) current = [token];
    else if (token.tokenType === t.OpenBrace) {
      const isQuery = first === "query";
      const closed = isQuery ? "" : last === "else" ? "when true {} else {}" : "when true {}";
      blocks.push({ frame, closed });
      [frame, current, parentheses] = [isQuery ? "query q {" : "files when true {", [], 0];
    } else if (token.tokenType === t.CloseBrace) {
      const block = blocks.pop();
      [frame, current, parentheses] = [block?.frame ?? "", standIns(block?.closed ?? "", 0), 0];
    } else if (STATEMENTS.includes(word) && !continuesRun && !isOperand) {
      if (!frame.includes("files")) frame += " files";
      [current, parentheses] = [[token], 0];
    } else if (first === "query" || !beginsOperand(token, first)) current.push(token);
    else {
      parentheses +=
        token.tokenType === t.OpenParen ? 1 : token.tokenType === t.CloseParen ? -1 : 0;
      const filler = `${parentheses > 0 ? "(" : ""}${token.tokenType === t.CloseParen ? "(true)" : ""}`;
      current = [...current.slice(0, first === "let" ? 3 : 1), ...standIns(filler, 0)];
    }
  }
  return [...standIns(frame, 0), ...current];
}

/** Whether nothing before the token, in its condition or list, matters to what follows. */
function beginsOperand(token: IToken, statement: string | undefined): boolean {
  if (token.tokenType === t.Comma) return statement === "in" || statement === "skip";
  return /^(?:and|or|not|[()])$/i.test(token.image);
}
