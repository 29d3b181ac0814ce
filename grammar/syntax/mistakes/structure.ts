import { tokenMatcher } from "chevrotain";
import { error } from "../../diagnostics.ts";
import { cite, either } from "../../messages.ts";
import { standIns } from "../lexer.ts";
import * as t from "../tokens.ts";
import { usageOf } from "../vocabulary.ts";
import { CLAUSES, RESERVED, STEPS } from "../words.ts";
import {
  isAmong,
  isKind,
  pointAt,
  replacing,
  type Failure,
  type Mistake,
  type Scene,
} from "./scene.ts";

export function misplaced(scene: Scene): Mistake | undefined {
  const { token, span, rules, expected, isSurplus, previous } = scene;
  const word = cite(token.image);
  if (token.image === ";") return replacing(scene, "", "unexpected-token", "findc has no `;`");
  if (token.image.startsWith("//") && !expected.includes(t.Quoted)) {
    const hint = "A comment starts with `#`.";
    return {
      diagnostic: error("unexpected-token", `Unexpected ${word}`, span, hint),
      isFinal: true,
    };
  }
  if (expected.length === 1 && expected[0] === t.Name && isAmong(RESERVED, token)) {
    const message = `${word} is reserved, so it cannot be a name`;
    return { diagnostic: error("reserved-word", message, span, "Choose another name.") };
  }
  const endsSearch = isSurplus && rules.at(-1) !== "operand" && !expected.includes(t.OpenBrace);
  if (!endsSearch || !previous) return undefined;
  const before = scene.tokens.slice(0, scene.index);
  const isInSearch = before.findLastIndex(isKind) > before.findLastIndex(t.beginsItem);
  if (isInSearch && isAmong(CLAUSES, token) && before.some((one) => isAmong(STEPS, one))) {
    const hint = "Move it before the first action or `when`.";
    const message = `The clause ${word} comes after a step`;
    return { diagnostic: error("clause-after-step", message, span, hint) };
  }
  if (isInSearch && rules.length === 1 && (t.beginsItem(token) || isKind(token))) {
    const message = `${word} comes after the unnamed search, which must be last`;
    const hint = isKind(token)
      ? "Join kinds with a comma, or give each search a name: `query NAME { … }`."
      : "Move it above the search.";
    return { diagnostic: error("search-not-last", message, span, hint), isFinal: true };
  }
  return undefined;
}

export function unclosedBracket({ tokens, index, expected, rules }: Failure): Mistake | undefined {
  const [wanted] = expected;
  const token = tokens[index];
  const isParen = wanted === t.CloseParen && rules.at(-1) === "operand";
  if (!isParen && wanted !== t.CloseBrace) return undefined;
  if (token && !(isParen ? tokenMatcher(token, t.Boundary) : t.beginsItem(token))) return undefined;
  const [open, close] = isParen ? ["(", ")"] : ["{", "}"];
  let depth = 0;
  const opener = tokens.slice(0, index).findLast(({ image }) => {
    depth += image === close ? 1 : image === open ? -1 : 0;
    return depth < 0;
  });
  const last = tokens[index - 1];
  if (!opener || !last) return undefined;
  const end = Math.ceil(t.spanOf(last).end);
  const fix = { span: pointAt(end), replacement: isParen ? close : ` ${close}` };
  const message = `This \`${open}\` is never closed`;
  return {
    diagnostic: error("unclosed-bracket", message, t.spanOf(opener), `Add \`${close}\`.`, fix),
    repair: { from: index, to: index, tokens: standIns(close, token?.startOffset ?? end + 1) },
  };
}

function describe({ expected, index, conditionEnd, tokens, rules }: Failure): string {
  if (expected.includes(t.Flag)) return "a test";
  if (expected.includes(t.BarePath)) return "a start path";
  if (expected.includes(t.Calendar) && rules.includes("date")) return "a date such as 2024-01-31";
  if (index === 0) return "`files`, `directories`, `links`, `entries`, `let` or `query`";
  const labels = expected.map((type) => type.LABEL ?? type.name);
  const operators = tokens[index - 1] === conditionEnd ? ["`and`", "`or`"] : [];
  if (expected.length === 0 || expected.includes(t.CloseBrace))
    return either([...operators, "a clause", "an action", ...labels]);
  return either([...operators, ...new Set(labels)]);
}

export function unexpected(failure: Failure): Mistake {
  const { tokens, index, rules, phrase, expected } = failure;
  const [token, previous] = [tokens[index], tokens[index - 1]];
  const isInPhrase = ["test", "action"].some((rule) => rules.includes(rule));
  const about = isInPhrase || rules.at(-1) === "clause" ? t.keywordOf(phrase) : undefined;
  const hint =
    expected.includes(t.TimeUnit) && /^(?:month|year)s?$/i.test(token?.image ?? "")
      ? "Months and years vary in length: count days or weeks, or give a date."
      : expected.includes(t.BarePath) && token
        ? "Quote a path that is a keyword or holds other signs than `. _ - / ~ @ +`."
        : about && `For example: \`${usageOf(about)}\`.`;
  if (token) {
    const message = `Expected ${describe(failure)}, but found ${cite(token.image)}`;
    return { diagnostic: error("unexpected-token", message, t.spanOf(token), hint) };
  }
  const message = `Expected ${describe(failure)}, but the query ends here`;
  const span = previous ? t.spanOf(previous) : pointAt(0);
  return { diagnostic: error("unexpected-end", message, span, hint) };
}
