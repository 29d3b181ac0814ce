import { test } from "uvu";
import * as assert from "uvu/assert";
import { translate } from "../../src/convert.ts";
import { readScript } from "../../src/reader/index.ts";
import { resolveDialect } from "../../targets/dialects/index.ts";

const raw = String.raw;
const textAt = (script, { start, end }) => script.slice(start, end);

function read(script) {
  const { invocations, unread } = readScript(script, { lenient: true });
  return [
    ...invocations.map(
      ({ words, runsOn }) => `${runsOn}: ${words.map(({ source }) => source).join(" ")}`,
    ),
    ...unread.map(({ span, reason }) => `${textAt(script, span)}: ${reason}`),
  ];
}

for (const [script, ...expected] of [
  ["chroot /mnt find /etc -name x", "elsewhere: find /etc -name x"],
  ['sudo chroot "$root" /usr/bin/find /etc', "elsewhere: /usr/bin/find /etc"],
  ["docker exec -u root box find . -type f", "elsewhere: find . -type f"],
  ["kubectl exec pod -- find /data", "elsewhere: find /data"],
  ["busybox find . -lname x", "busybox: find . -lname x"],
  ["$SUDO find . -delete", "here: find . -delete"],
  ["flock -w 5 /tmp/lock nice find .", "here: find ."],
  ["retry 3 find . -name x", "here: find . -name x"],
  ['logged find . -name x "||" true', "here: find . -name x"],
  ["ls | xargs -I{} find {} -name x", "here: find {} -name x"],
  [
    raw`find . -exec find {} -empty \;`,
    raw`here: find . -exec find {} -empty \;`,
    "here: find {} -empty",
  ],
  ["ls | xargs find", "find: xargs adds words to it"],
  ['"$FIND" . -name x', '"$FIND": a variable names the program'],
  ["echo find . -name x"],
  ["docker build -t find"],
  ["npm run find things"],
  ["command -v find"],
]) {
  test(`behind other programs: ${script}`, () => assert.equal(read(script), expected));
}

for (const script of [
  "v=$line[(s: :w)2]\nFIND",
  "() {\n  FIND\n} a b",
  "if [[ $OSTYPE == (linux|freebsd)* ]]; then\n  FIND\nfi",
  "for key value in ${(kv)map}; do\n  FIND\ndone",
  "for f (*.c(N)); do FIND; done",
  "files=(*.zsh(N:t:r))\nFIND",
  "true && { FIND }",
  "{\n  FIND\n} always {\n  true\n}",
  "case $1 in\n  (a|b)*) FIND ;|\n  <->) true ;;\nesac",
  "none() { }\nFIND &|",
  '@test "it counts" {\n  run FIND\n}',
  "if (( x )) {\n  FIND\n}",
]) {
  test(`zsh and bats: ${script}`, () => {
    const text = script.replace("FIND", "find a -name '(b)c(d)'");
    assert.equal(read(text), ["here: find a -name '(b)c(d)'"]);
    assert.is(readScript(text, { lenient: true }).readable.length, text.length);
    assert.equal(readScript(text).invocations, []);
  });
}

test("a find that cannot be parsed is listed, and the others are read", () => {
  const script = "find a\n# find b -x\nfind c ( -name d )\nfind e\necho 'open\nfind f -name g";
  const lost = "find: the shell syntax around it cannot be parsed";
  assert.equal(read(script), ["here: find a", "here: find e", lost, lost]);
});

test("each tool belongs to the nearest find", () => {
  const script = "find a | while read d; do du $d; find $d | head; done | sort; cut -c1";
  const { invocations, commands } = readScript(script, { allCommands: true });
  const programs = (list) => list.map(({ program }) => program);
  assert.equal(
    invocations.map(({ companions }) => programs(companions)),
    [["du", "sort"], ["head"]],
  );
  assert.equal(programs(commands), ["cut"]);
});

test("a mend that the program before find would spoil is refused", () => {
  const mend = (script) => translate(script, { target: "macos" }).code;
  assert.is(mend("ls | xargs -I{} find {} -perm /111"), "ls | xargs -I{} find {} -perm +111");
  assert.is(mend("retry find -name x"), "retry find . -name x");
  assert.match(mend("ls | xargs -I@ find @ -executable"), "-exec test -x {}");
  for (const script of [
    "ls | xargs -I{} find {} -executable",
    raw`find . -exec find {} -readable \;`,
    "retry find . -type f,d",
  ])
    assert.throws(() => mend(script), /may not pass on/);
});

test("systems have other names", () => {
  assert.equal(resolveDialect("Linux, mac,darwin").systems, ["gnu", "macos"]);
  assert.is(
    translate("find . -perm +111", { from: "darwin", target: "linux" }).code,
    "find . -perm /111",
  );
});

test.run();
