// The TextMate grammar, run in VS Code's own engine and held against the lexer.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { format } from "prettier";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { FIELD_MEANINGS, parse, tokenize, VOCABULARY } from "../../grammar/index.ts";
import { spellingWords } from "../../grammar/spellings/index.ts";
import { KEYWORDS } from "../../grammar/syntax/words.ts";

const file = new URL("../../grammar/findc.tmLanguage.json", import.meta.url);
const wordsOf = (...categories) =>
  VOCABULARY.filter(({ category }) => categories.includes(category)).map(({ word }) => word);
const others = (category) =>
  [...spellingWords()].flatMap(([word, own]) => (own === category ? word : []));

/** `npm run golden` copies the words of the other spellings from their table. */
async function refresh() {
  const json = JSON.parse(readFileSync(file, "utf8"));
  const { words, number } = json.repository;
  const withWords = (match, category) =>
    match.replace(/\([\w|-]+\)/, `(${[...wordsOf(category), ...others(category)].join("|")})`);
  for (const rule of words.patterns) {
    const category = Object.keys(SCOPES).find((one) => SCOPES[one].test(rule.name));
    rule.match = withWords(rule.match, category);
  }
  number.match = withWords(number.match, "unit");
  writeFileSync(
    file,
    await format(JSON.stringify(json, null, 2), { parser: "json", printWidth: 100 }),
  );
}

/** The scopes that may stand for each of the lexer's classes. */
const SCOPES = {
  keyword: /^keyword\.control/,
  operator: /^keyword\.operator/,
  kind: /^storage\.type/,
  clause: /^keyword\.other\.clause/,
  test: /^support\.type/,
  action: /^support\.function/,
  modifier: /^keyword\.other\.modifier/,
  value: /^constant\.language/,
  unit: /^keyword\.other\.unit/,
  comment: /^comment/,
  string: /^string\.quoted|^constant\.character\.escape/,
  regex: /^string\.regexp/,
  number: /^constant\.numeric\.findc/,
  date: /^constant\.numeric\.date/,
  path: /^string\.unquoted/,
  name: /^entity\.name|^variable\.other/,
  parameter: /^variable\.parameter/,
  field: /^constant\.other\.placeholder/,
  punctuation: /^source\.findc$/,
};

if (process.env.UPDATE_GOLDEN) await refresh();
const written = readFileSync(file, "utf8");
const { repository } = JSON.parse(written);
const engine = createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm");
const grammar = await new textmate.Registry({
  onigLib: oniguruma.loadWASM(readFileSync(engine)).then(() => oniguruma),
  loadGrammar: async () => JSON.parse(written),
}).loadGrammar("source.findc");

/** The innermost scope of each character. */
function scopesOf(source) {
  let state = textmate.INITIAL;
  return source.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const scopeAt = (index) => tokens.findLast((token) => token.startIndex <= index).scopes.at(-1);
    return Array.from({ length: line.length + 1 }, (_, index) => scopeAt(index));
  });
}

function assertAgrees(source) {
  const scopes = scopesOf(source);
  for (const { start, end, class: kind } of tokenize(source)) {
    for (const scope of scopes.slice(start, end))
      assert.match(scope, SCOPES[kind], `${source.slice(start, end)} in ${source} is ${scope}`);
  }
}

/** The words in the first list of alternatives of a rule's regex. */
const listedIn = (pattern) => /\(([\w|-]+)\)/.exec(pattern)[1].split("|").sort();

test("it lists exactly the lexer's words and fields", () => {
  const listed = repository.words.patterns.flatMap(({ match }) => listedIn(match));
  assert.equal(listed.sort(), [...new Set(KEYWORDS), ...spellingWords().keys()].sort());
  assert.equal(listedIn(repository.number.match), [...wordsOf("unit"), ...others("unit")].sort());
  assert.equal(listedIn(repository.starts.end), [...wordsOf("clause", "action"), "when"].sort());
  assert.equal(listedIn(repository.field.patterns[1].match), Object.keys(FIELD_MEANINGS).sort());
});

test("each word has the lexer's colour, alone and in use, and a longer word has none", () => {
  for (const { word, example } of VOCABULARY)
    [word, word.toUpperCase(), example, `${word}_x x-${word}`].forEach(assertAgrees);
});

test("whole sources have the lexer's colours", () => {
  const sources = [
    String.raw`# "not a string" files
let my-code = "*.{c,h}" or name matches /a[/#"]\/b/i # why
query sizes($dir = "/var/log", $days = 30) {
  files, links in $dir, test, ../lib, ~/a-b, 2024, "two words", /usr/size
  skip my-code, 'it\' or "a \" # b"
  where size >= 1.5GiB and size != 1_000 kB and depth <= $days + 1
    and modified since 2024-01-31 14:00 and changed before 2024-01-31T14:00:30+02:00
  when contains /x/ { print "{size:>10}\t{{name}} $dir {modified:%F}" to "{name}" }
  else { run shell 'echo $HOME {path}' in parallel 4 }
}`,
    'let größe = empty\nfiles in a where größe print "two\nlines {name} \\$no ${yes}"',
    'files where exists "{parent}/a" copy to "{path}.bak" when empty { rename /a/ to "{name}" }',
    "count file larger than 1 megabytes modified in the last 2h containing /a+/ sort by size desc",
    'files where ext in ("c", "h") and owned by "me" exclude "a"',
    'files where succeeds "test -s {path}" replace /a+/ with "b" print lines /c/',
  ];
  for (const source of sources) {
    assert.ok(parse(source).program, JSON.stringify(parse(source).diagnostics));
    assertAgrees(source);
  }
});

test.run();
