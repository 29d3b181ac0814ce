import { test } from "uvu";
import * as assert from "uvu/assert";
import { check, fix, RULES } from "../../src/check/index.ts";

const r = String.raw;
const gnu = { target: "gnu" };
const rulesOf = (script, options = gnu) => check(script, options).map(({ rule }) => rule);

/** For each rule: a command, and what was likely meant, if that can be told. */
const TRAPS = {
  "one-sided-action": [
    ["find . -name a -o -name b -delete", r`find . \( -name a -o -name b \) -delete`],
    [
      "find . -maxdepth 1 -type f -name a -or -iname b -o -path '*/c' -mtime -3 -ls",
      r`find . -maxdepth 1 -type f \( -name a -or -iname b -o -path '*/c' \) -mtime -3 -ls`,
    ],
    [
      "find . -name x -prune -o -name a -o -name b -print",
      r`find . -name x -prune -o \( -name a -o -name b \) -print`,
    ],
    [
      "find . -name a -o -name b -prune -o -print",
      r`find . \( -name a -o -name b \) -prune -o -print`,
    ],
    ["find . -name a -print0 -o -name b", r`find . \( -name a -o -name b \) -print0`],
    ["find . -type f -o -type l -exec ls {} +", r`find . \( -type f -o -type l \) -exec ls {} +`],
    ["x=`find . -name a -o -name b -ls`", "x=`find . \\\\( -name a -o -name b \\\\) -ls`"],
    ["find . -name '*.keep' -o -empty -delete"],
  ],
  "one-sided-test": [
    ["find . -type f -name a -o -name 'b*'", r`find . -type f \( -name a -o -name 'b*' \)`],
    ["find . -name a -o -name b -size +1", r`find . \( -name a -o -name b \) -size +1`],
    [
      "find . -name a -o -name b ! -path './x/*'",
      r`find . \( -name a -o -name b \) ! -path './x/*'`,
    ],
  ],
  "prune-prints": [
    ["find . -name x -prune -o -type f", "find . -name x -prune -o -type f -print"],
    [
      r`find . \( -name x -prune \) -o -name a -o -name b`,
      r`find . \( -name x -prune \) -o \( -name a -o -name b \) -print`,
    ],
  ],
  "prune-ignored": [
    [
      "find . -name x -prune -o -type f -delete",
      "find . -name x -prune -o -type f -exec rm -f -- {} +",
    ],
    ["find . -depth -name x -prune -o -print"],
  ],
  "action-before-tests": [
    ["find . -delete -name a", "find . -name a -delete"],
    ["find . -type f -delete -name a -print", "find . -type f -name a -delete -print"],
    [r`find . -exec rm {} \; -name a -empty`, r`find . -name a -empty -exec rm {} \;`],
    ["find . -print -type f", "find . -type f -print"],
  ],
  "rm-without-prune": [
    [r`find . -name x -exec rm -rf {} \;`, r`find . -name x -prune -exec rm -rf {} \;`],
    ["find . -type d -user a -exec rm -R {} +", "find . -type d -user a -prune -exec rm -R {} +"],
  ],
  "unquoted-pattern": [
    ["find . -name *.c", "find . -name '*.c'"],
    ["find . -ipath ./a?/[bc]", "find . -ipath './a?/[bc]'"],
    ["find . -name *.$ext", `find . -name '*.'"$ext"`],
    ["find . -name “*.c”", "find . -name '*.c'"],
  ],
  "size-rounding": [
    ["find . -size -1k", "find . -size -1024c"],
    ["find . ! -size -1G", "find . ! -size -1073741824c"],
  ],
  "never-matches": [
    ["find . -name 'a/*.c'", "find . -path '*/a/*.c'"],
    ["find . -iname build/", "find . -iname build"],
    ["find . -path 'a/*'", "find . -path './a/*'"],
    ["find src ! -path './src/a/*'", "find src ! -path 'src/a/*'"],
    ["find src/ -path ./a -prune -o -print", "find src/ -path src/a -prune -o -print"],
    ["find . -path '*/a/'", "find . -path '*/a'"],
    ["find . -name '*.{c,h}'", r`find . \( -name '*.c' -o -name '*.h' \)`],
    ["find /usr -path '/etc/*'"],
    [r`find . -regex 'main\.c'`],
    ["find . -name '*.c' -name '*.h'"],
    ["find . -type f -type l"],
  ],
  "xargs-splits-names": [
    ["find . -name a | xargs rm -f", "find . -name a -print0 | xargs -0 rm -f"],
    ["find . -print 2>/dev/null | xargs ls", "find . -print0 2>/dev/null | xargs -0 ls"],
    [
      "find . -name a -o -name 'b*' | xargs -r ls",
      r`find . \( -name a -o -name 'b*' \) -print0 | xargs -0 -r ls`,
    ],
    ["find . | xargs -0 ls", "find . -print0 | xargs -0 ls"],
    ["find . -print0 | xargs ls", "find . -print0 | xargs -0 ls"],
    [
      "find . -type f | sort | xargs -r ls",
      r`find . -type f | sort | tr '\n' '\0' | xargs -0 -r ls`,
    ],
  ],
  "xargs-empty-input": [
    ["find . -name a -print0 | xargs -0 ls", "find . -name a -print0 | xargs -r -0 ls"],
    ["find . -name a -print0 | sudo xargs -0 rm", "find . -name a -print0 | sudo xargs -r -0 rm"],
  ],
  "unguarded-start": [
    ["find $d -delete", 'find "${d:?}" -delete'],
    ['find "$d/" -exec rm {} +', 'find "${d:?}/" -exec rm {} +'],
    ['d=$1; find "$d"/* -delete', 'd=$1; find "${d:?}"/* -delete'],
    ["d='a b'; find $d -exec chmod 600 {} +", `d='a b'; find "$d" -exec chmod 600 {} +`],
    ["d=$(top); find $d/$u/tmp -delete", 'd=$(top); find "$d/$u/tmp" -delete'],
    ["d=$(top); find $d/a-* -delete", 'd=$(top); find "$d"/a-* -delete'],
    ["find $(where) -print0 | xargs -0 rm -f", 'find "$(where)" -print0 | xargs -0 rm -f'],
    ['find "$@" -delete'],
  ],
  "delete-needs-empty": [
    ["find . -name __pycache__ -delete", "find . -name __pycache__ -prune -exec rm -rf {} +"],
    [
      "find a -mindepth 1 -maxdepth 1 -type d -mtime +2 -delete",
      "find a -mindepth 1 -maxdepth 1 -type d -mtime +2 -exec rm -rf {} +",
    ],
    ["find . -type d -delete", "find . -type d -empty -delete"],
  ],
  "deletes-start": [
    [
      "find a -maxdepth 1 ! -name keep -print0 | xargs -0 rm -rf",
      "find a -mindepth 1 -maxdepth 1 ! -name keep -print0 | xargs -0 rm -rf",
    ],
    [
      r`find a -mtime +3 | xargs -d '\n' rm -rf`,
      r`find a -mindepth 1 -mtime +3 | xargs -d '\n' rm -rf`,
    ],
    ["find a -mmin +90 -delete", "find a -mindepth 1 -mmin +90 -delete"],
    [
      "find a -maxdepth 1 -type d -mtime +7 -exec rm -rf {} +",
      "find a -mindepth 1 -maxdepth 1 -type d -mtime +7 -exec rm -rf {} +",
    ],
  ],
  "split-names": [
    [
      "for f in $(find a -name '*.old'); do rm $f; done",
      `find a -name '*.old' | while IFS= read -r f; do rm "$f"; done`,
    ],
    [
      'for f in $(find a | sort)\ndo\n cp ${f} "b/$f"\ndone',
      'find a | sort | while IFS= read -r f\ndo\n cp "${f}" "b/$f"\ndone',
    ],
    ["for f in $(find a -type f); do n=$f; done"],
    ["rm -f `find a -type f`", "find a -type f -exec rm -f {} +"],
    ["rm b $(find a -type f)"],
  ],
  "hidden-failure": [
    [r`find . -name package.json -execdir npm test \;`],
    [
      r`find . -name '*.sh' -exec sh -c 'shellcheck "$1"' _ {} \;`,
      `find . -name '*.sh' -print0 | xargs -0 -r -n 1 sh -c 'shellcheck "$1"' _`,
    ],
    [r`find . -name '*.sh' -exec shellcheck {} \;`, "find . -name '*.sh' -exec shellcheck {} +"],
    [
      r`find . -name '*.sh' -exec sh -n {} \;`,
      "find . -name '*.sh' -print0 | xargs -0 -r -n 1 sh -n",
    ],
  ],
  "closed-pipe": [
    [
      "set -o pipefail; find . -name x -prune -o -type f -print | grep -q . && a",
      "set -o pipefail; find . -name x -prune -o -type f -print -quit | grep -q . && a",
    ],
    [
      "set -eo pipefail; find . -exec touch {} + -print | head -1",
      "set -eo pipefail; find . -exec touch {} + -print | sed -n 1p",
    ],
    [
      "set -eo pipefail; a=$(find . -type f | head -1)",
      "set -eo pipefail; a=$(find . -type f -print -quit | head -1)",
    ],
    [
      "set -eo pipefail; find . | sort | head -n 3",
      "set -eo pipefail; find . | sort | sed -n 1,3p",
    ],
    [
      "set -o pipefail; find . | grep -q x && a",
      "set -o pipefail; find . | grep -c x >/dev/null && a",
    ],
  ],
  "invalid-command": [
    ["find . -nmae a"],
    ["find $d -exec ls {} ;"],
    [r`find . \( -name a`],
    ["find . -name a b"],
  ],
};

for (const [rule, cases] of Object.entries(TRAPS)) {
  test(`${rule} is found, and mended only by unsafe fixes`, () => {
    for (const [script, meant] of cases) {
      assert.equal(rulesOf(script), [rule], script);
      assert.is(fix(script, gnu).text, script);
      const { text, findings } = fix(script, { ...gnu, unsafe: true });
      assert.is(text, meant ?? script);
      assert.is(findings.length, meant ? 0 : 1, text);
    }
  });
}

test("every trap has cases", () => {
  const traps = Object.keys(RULES).filter((code) => RULES[code].kind === "trap");
  assert.equal(
    traps.filter((code) => !TRAPS[code]),
    [],
  );
});

const IDIOMS = r`
find . -name x -prune -o -name '*.c' -print
find . -name x -prune -o -name y -prune -o -type f -exec ls {} +
find . \( -name a -o -name b \) -type f -delete
find . -name a -o -name b
find . -type f -name a -o -type d -name b
find . -type d -name __pycache__ -o -name '*.pyc'
find . -name x -o -print
find . -name '*.keep' -o -type f -delete
find . -name . -o -type d -prune -o -print
find . -name a -o \( -name b -print \)
find . -name a -print -o -name b -print
find . \( -name a -o -name b -exec grep -q x {} \; \) -print
find . -name x -prune
find a/* -name . -o -type d -prune -o -name b
find . ! -name . -prune -type f
find . -name x -prune -name '' -o -type f
find . -name x -prune -false -o -type f
find . \( -name x -prune -o -true \) -type f
find . -name x -prune -o -name a $actions
find . -name a -print -delete
find . -name a -delete -print
find . -exec grep -q x {} \; -name a -print
find . -name a -print -quit
find . -name x -prune -exec rm -rf {} +
find . -name x -print0 | xargs -0 rm -rf
find . -depth -name x -exec rm -r {} \;
find . -type f -exec rm -rf {} \;
find . ! -type d -exec rm -rf {} \;
find . -name '*.pyc' -exec rm -rf {} +
find . -mindepth 2 -maxdepth 2 -exec rm -rf {} \;
find . -name \*.c -o -name "*.h" -o -name "$pattern"
set -f; find . -name *.c
find src/* -name a
find . -size -2M -size +1k
find / -name / -o -name '[^/]*'
find . -path . -o -path './a*' -o -path '*a' -o -path '.*'
find src lib/ -path 'lib/a' -o -path 's*' -o -ipath SRC/b
find "$d" -path 'a/*'
find . -regex '.*\.c' -o -regex '\./a' -o -regex 'a?\./b' -o -regex 'a\|.*'
find . -name '*.c' -name 'a*' -name '*[ab].c'
find . -name '{a,b}'
find . -name a -print0 | xargs -0r ls
find . -name a -print0 | xargs -0 rm -f
find . -name a -print0 | xargs -0 -I{} cp {} b
find . -print0 | xargs -0 touch
find . -name a | xargs -r -d '\n' ls
find . -name a | tr '\n' '\0' | xargs -0 -r ls
find . -name a | wc -l | xargs test 0 =
find . -name a | xargs
find $d -name a
find "$d" -delete
find "$HOME/tmp" ~/tmp -delete
d=build; find $d -delete
d=$(mktemp -d); e=$d/x; find $e -delete
for d in a b; do find $d -delete; done
[ -d "$d" ] || exit; find "$d/" -delete
set -eu; find "$d/x" -delete
find . $tests -exec ls {} $end
echo find . -delete -name a # find . -name *.c
cat <<< 'find . -nmae a'
command -v find
find . -name Makefile -o -name '*.mk' ! -name 'x*'
for f in $(find . -name Dockerfile); do cat "$f"; done
IFS=$'\n'; for f in $(find . -name '*.c'); do rm "$f"; done
find . -name x -exec rm -rf {} \; 2>/dev/null
set -e; find . -name '*.c' | head -1
set -eo pipefail; find . -name '*.c' | head -1 || true
set -eo pipefail; echo "$(find . -name '*.c' | head -1)"
find a -type f -delete; find a -mindepth 1 -type d -delete
find a -mtime +3 -delete; mkdir -p a
find . -mtime +3 -delete
find a -maxdepth 1 ! -name a -exec rm -rf {} +
find "$d" -maxdepth 1 ! -name a -exec rm -rf {} +
d="$ROOTDIR/sys/bus"; for f in $(find $d -type l); do cat "$f"; done
mv a/* b; find a -type d -empty -delete
find . -name '*.sh' -exec chmod +x {} \;
find . -name '*.sh' -exec shellcheck {} \; ; echo done
`;

test("idioms are left in peace", () => {
  for (const script of IDIOMS.trim().split("\n")) assert.equal(rulesOf(script), [], script);
});

test("several traps in one command are all mended", () => {
  const script = "find $d -name *.a -o -name *.b -print | xargs rm";
  const { text, fixed } = fix(script, { ...gnu, unsafe: true });
  assert.is(text, r`find "${"${d:?}"}" \( -name '*.a' -o -name '*.b' \) -print0 | xargs -r -0 rm`);
  assert.is(fixed, 1);
});

test("the fix that is shown reaches the command at fault", () => {
  const [{ fix: shown }] = check("set -o pipefail; find . -type f | grep -q . && a");
  assert.is(shown.command, "find . -type f -print -quit | grep -q .");
});

const SLIGHT = [
  ["unguarded-start", "d=$(top); find $d/mail -name 'index-*' -delete"],
  ["deletes-start", '[ -d "$a/" ] && find "$a" -type d -empty -delete'],
  ["rm-without-prune", r`find a -maxdepth 2 -name cache -exec rm -r {} \;`],
  ["unguarded-start", "d=$(top); find $d/mail -exec chown mail {} +"],
  ["xargs-empty-input", "find . -name go.mod -print0 | xargs -0 dirname"],
  ["one-sided-test", "find . -type f -name '*.c' -o -name '*.h'"],
  ["xargs-splits-names", "find /etc/ssh -type f | xargs -r grep -l x"],
  ["xargs-splits-names", "a:\n\tfind src -name '*.c' | xargs -r wc -l\n", "Makefile"],
  ["xargs-empty-input", "find . -name '*.sh' -print0 | xargs -0 shellcheck"],
  ["xargs-empty-input", "find . -type f -print0 | xargs -0 chmod 644"],
];

test("a trap that seldom bites is reported only with a target, or if its rule is named", () => {
  for (const [rule, text, file] of SLIGHT) {
    assert.equal(rulesOf(text, { file }), [], text);
    assert.equal(rulesOf(text, { file, ...gnu }), [rule], text);
    assert.equal(rulesOf(text, { file, rules: { [rule]: "warning" } }), [rule], text);
  }
  const removal = "a:\n\tfind src -name '*.o' | xargs rm -f\n";
  assert.equal(rulesOf(removal, { file: "Makefile" }), ["xargs-splits-names"]);
});

test("a start path that can split is reported if any name, or any of one extension, is removed", () => {
  for (const tests of ["-type f", "-name '*.log'", r`\( -name 'a*' -o -name '*.log' \)`])
    assert.equal(rulesOf(`d=$(top); find $d/mail ${tests} -delete`, {}), ["unguarded-start"]);
});

test("a wrong answer is an error only where files are changed", () => {
  const severityOf = (action) => check(`find . -name a -o -name b ${action}`)[0].severity;
  assert.equal([severityOf("-print"), severityOf("-delete")], ["warning", "error"]);
});

test("traps that belong to one system are not reported for another", () => {
  const options = { target: "macos", from: "macos" };
  assert.equal(rulesOf("find . -size -1M -print0 | xargs -0 ls", options), []);
});

test("--fix does not build a trap into the command", () => {
  for (const script of ["find -size -1M", "find . -name x -prune -o -delete"]) {
    assert.is(fix(script, { target: "gnu,macos,busybox" }).text, script);
  }
});

test.run();
