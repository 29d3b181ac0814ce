import { test } from "uvu";
import * as assert from "uvu/assert";
import { check } from "../../src/check/index.ts";
import { translate } from "../../src/convert.ts";
import { readScript } from "../../src/reader/index.ts";
import { inferDialect, PORTABILITY_CODES, surveyFind } from "../../src/translate/index.ts";
import { resolveDialect } from "../../targets/dialects/index.ts";

const raw = String.raw;
const COMMON = "gnu,macos,busybox";

function problemsOf(script, target = COMMON) {
  const [find] = readScript(script).invocations;
  return surveyFind(find, inferDialect(find).name, resolveDialect(target))
    .findings.toSorted((a, b) => a.span.start - b.span.start)
    .map(
      ({ code, span, systems, effect }) =>
        `${code} ${effect} ${systems}: ${script.slice(span.start, span.end)}`,
    );
}

const reportOf = (script) => check(script, { target: COMMON })[0].message;

const PROBLEMS = [
  ["find -empty", "missing-start-path fails macos: find"],
  ["find -x .", "unsupported-option fails gnu,busybox: -x"],
  ["find . -delete", "unsupported-primary fails busybox: -delete"],
  ["find . -ls , -ls", "unsupported-primary fails macos: ,", "gnu,macos"],
  ["find . -type f,d", "unportable-argument fails macos,busybox: -type f,d"],
  [
    "find . -newermt 2024-01-31T10:00",
    "unportable-argument fails macos: -newermt 2024-01-31T10:00",
    "gnu,macos",
  ],
  ["find . -size -2k", "different-meaning differs macos,busybox: -size -2k"],
  ["find . -mmin +5", "different-meaning differs busybox: -mmin +5"],
  ["find . -mtime +5", "different-meaning differs freebsd,openbsd,netbsd: -mtime +5", "portable"],
  ["find . -regex '.*a+'", "different-meaning differs macos,busybox: -regex '.*a+'"],
  [raw`find . \( -exec ls {} + \)`, "different-meaning differs busybox: -exec ls {} +"],
  [
    raw`find . -exec cp {} {}.old \;`,
    raw`different-meaning differs toybox: -exec cp {} {}.old \;`,
    "toybox",
  ],
  [
    "find . -maxdepth 1 -name a -o -name b",
    "different-meaning differs openbsd: -maxdepth 1",
    "openbsd",
  ],
  [raw`find . | xargs -d '\n' ls`, "unportable-xargs fails macos,busybox: -d"],
  ["find . -exec sed -i -e p {} +", "unportable-tool differs macos: -i"],
  ["find . -print0 | xargs -0 grep -P x", "unportable-tool fails macos,busybox: -P"],
  ['find . -size +"$limit"', 'unknown-value unknown macos,busybox: -size +"$limit"'],
];

for (const [script, problem, target] of PROBLEMS)
  test(`problem: ${script}`, () => assert.equal(problemsOf(script, target), [problem]));

test("every code has a case above", () => {
  const tried = new Set(PROBLEMS.map(([, problem]) => problem.split(" ")[0]));
  assert.equal([...tried].sort(), [...PORTABILITY_CODES].sort());
});

const FINE = [
  'find "$dir" -type f -name "$glob" -mtime +"$days" -size +"$n"c -perm -"$mode"',
  "find -L . -maxdepth 2 -iname '*.md' -not -path '*/a/*' -size +10k -mmin -5 -print0 | xargs -0 -r -n 1 ls",
  raw`find . -regex '.*/[a-z]*\.c' -newer ref -empty -exec sed -i.bak -E 's/a+/b/' {} \;`,
  "find . $more -name x",
  "find . -type q",
];

for (const script of FINE)
  test(`no problem: ${script}`, () => assert.equal(problemsOf(script), []));

const SPELLINGS = [
  ["find . -perm /111 -ls", "macos", "find . -perm +111 -ls"],
  ["find . -size -1k", "macos", "find . -size 0c"],
  ["find . ! -mmin +5", "busybox", "find . -mmin -5"],
  [`find . -regextype egrep -regex ".*/(a|b)+"`, "macos", `find -E . -regex ".*/(a|b)+"`],
  [`find -E . -regex "$re"`, "gnu", `find . -regextype posix-extended -regex "$re"`],
  ['find "$d" -depth "$n"', "gnu", 'find "$d" -mindepth "$n" -maxdepth "$n"'],
  ["find . -exec sed -i s/a/b/ {} +", "macos", "find . -exec sed -i '' s/a/b/ {} +"],
  ["find . -exec sed -i '' s/a/b/ {} +", "gnu", "find . -exec sed -i s/a/b/ {} +"],
  ["find . -exec grep -lZ a {} +", "macos", "find . -exec grep -l --null a {} +"],
  ["find . -exec stat -c '%s %n' {} +", "macos", "find . -exec stat -f '%z %N%n' {} +"],
  [
    raw`find . -maxdepth 1 -name a -o -exec ls {} \;`,
    "toybox",
    raw`find . -maxdepth 1 \( -name a -o -exec ls {} \; \)`,
  ],
  [
    'sudo find \\\n  -noleaf \\\n  -name  "*.c"\t-uid 0 2>&- | sort # note',
    COMMON,
    'sudo find . \\\n  -name  "*.c"\t-user 0 2>&- | sort # note',
  ],
  [
    "find \uE0001\uE001 -depth '\uE0002\uE001'",
    "gnu",
    "find \uE0001\uE001 -mindepth '\uE0002\uE001' -maxdepth '\uE0002\uE001'",
  ],
];

for (const [command, target, expected] of SPELLINGS) {
  test(`changes little: ${command}`, () =>
    assert.is(translate(command, { target }).code, expected));
}

const REFUSALS = [
  ['find . -size "$limit"', "may end in a unit"],
  ['find . -perm "$mode"', "cannot tell"],
  ['find . -size "$n"M', "may begin with + or -"],
  ['find . -newermt "$when"', "form of date"],
  ["find . -newermt 'Feb 1'", "has no year"],
  ["find . $tests -readable", "holds an action"],
  ["find . -name a -prune -o -delete", "turns -prune off"],
  ["find . -fstype nfs", "-fstype"],
  ["find . | xargs -I @ sed -i s/a/b/ @", "placeholder"],
  [raw`find */ -printf '%P\n'`, "makes several"],
  [raw`find . -exec sed -i 's/.*/\U&/' {} +`, "case of letters"],
  ["find . -exec grep -P 'a(?=b)' {} +", "only grep -P"],
];

for (const [script, words] of REFUSALS)
  test(`no rewrite: ${script}`, () => assert.match(reportOf(script), words));

test("a value that may be unportable is left alone, with a warning", () => {
  const { code, warnings } = translate('find -perm "$mode"', { target: "macos" });
  assert.is(code, 'find . -perm "$mode"');
  assert.equal(
    warnings.map((warning) => warning.code),
    ["unknown-value"],
  );
});

test("a start path that may split is copied as one word, with a warning", () => {
  const { code, warnings } = translate(raw`find $dirs -printf '%P\n'`, { target: "macos" });
  assert.match(code, /^find \$dirs -exec sh -c '[^']+' "\$dirs" \{\} \+$/);
  assert.equal(
    warnings.map((warning) => warning.code),
    ["one-start-path"],
  );
});

test.run();
