// The TextMate grammar, run in VS Code's own engine and held against the lexer.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { FIELD_MEANINGS, parse, tokenize, VOCABULARY } from "../../grammar/index.ts";
import { KEYWORDS } from "../../grammar/syntax/words.ts";

const written = readFileSync(
  new URL("../../grammar/findc.tmLanguage.json", import.meta.url),
  "utf8",
);
const { repository } = JSON.parse(written);
const engine = createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm");
const grammar = await new textmate.Registry({
  onigLib: oniguruma.loadWASM(readFileSync(engine)).then(() => oniguruma),
  loadGrammar: async () => JSON.parse(written),
}).loadGrammar("source.findc");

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
const listedIn = (pattern) => /\(([\w|]+)\)/.exec(pattern)[1].split("|").sort();
const wordsOf = (...categories) =>
  VOCABULARY.filter(({ category }) => categories.includes(category)).map(({ word }) => word);

test("it lists exactly the lexer's words and fields", () => {
  const listed = repository.words.patterns.flatMap(({ match }) => listedIn(match));
  assert.equal(listed.sort(), [...new Set(KEYWORDS)].sort());
  assert.equal(listedIn(repository.number.match), wordsOf("unit").sort());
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
    'files where succeeds "test -s {path}" replace /a+/ with "b" print lines /c/',
  ];
  for (const source of sources) {
    assert.ok(parse(source).program, JSON.stringify(parse(source).diagnostics));
    assertAgrees(source);
  }
});

test.run();
