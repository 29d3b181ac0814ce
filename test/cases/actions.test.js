import { userInfo } from "node:os";
import { test } from "uvu";
import { checkCases } from "./check.js";

const { username, uid } = userInfo();

const printing = [
  {
    query:
      'files in app/core where "db.py" print "{path}|{name}|{stem}|{ext}|{parent}|{relative}|{start}|{depth}"',
    prints: ["app/core/db.py|db.py|db|py|app/core|db.py|app/core|1"],
  },
  {
    query: 'entries in cache/tmp print "{parent}|{relative}|{depth}|{type}"',
    prints: ["cache||0|d", "cache/tmp|blob|1|f"],
  },
  {
    query: 'files where ".profile" or ".secret.py" or "HEAD" print "{stem}|{ext}"',
    prints: [".profile|", ".secret|py", "HEAD|"],
  },
  {
    query: 'files in modes/script print "{size} {mode} {permissions} {hardlinks} {owner} {uid}"',
    prints: [`5 755 -rwxr-xr-x 1 ${username} ${uid}`],
  },
  {
    query: 'files in modes/script print "{inode} {gid} {blocks} {group} {changed}"',
    refusedBy: ["posix"],
    lines: [/^\d+ \d+ \d+ \S+ \d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/],
  },
  {
    query: 'entries in links where "n*" or depth = 0 print "{name}>{target}"',
    prints: ["links>", "notes>../NOTES.txt", "nowhere>missing"],
  },
  {
    query: 'files in aged/noon.log print "{modified}|{modified:%s}|{modified:%d %b %Y}"',
    refusedBy: ["posix"],
    env: { TZ: "Etc/GMT-3" },
    prints: ["2019-05-06 15:00:00|1557144000|06 May 2019"],
  },
  { query: 'files in sized/999 print "{size:>6}|{name:<6}|"', prints: ["   999|999   |"] },
  { query: "files in sized/1 print '100% \\n {{name}} {name}'", prints: ["100% \\n {name} 1"] },
  { query: 'files in names where "l*" print0 "{name}"', prints: ["line\nbreak"], end: "\0" },
  { query: 'files in cache write "{name},"', prints: ["pin", "blob"], end: "," },
  {
    query: 'files in cache/tmp print to "NOTES.txt" print "{name}" to "NOTES.txt"',
    leaves: { "NOTES.txt": "cache/tmp/blob\nblob\n" },
  },
  { query: 'files in cache where "none" print to "NOTES.txt"', leaves: { "NOTES.txt": "" } },
  { query: "files in cache/tmp list", lines: [/-rw-r--r--.* 5 .*cache\/tmp\/blob$/] },
  { query: 'files in names where "l*" or "s*" count', prints: ["3"] },
  { query: 'files where "none" count', prints: ["0"] },
  {
    query: 'files in app, NOTES.txt print lines "FIXME"',
    prints: ["app/main.py:2:# FIXME: slow", "NOTES.txt:2:FIXME: tidy up"],
  },
  {
    query: "entries print lines /^\\d+$/",
    tree: { text: "a\n12", binary: "34\n\0\n", fifo: { pipe: true } },
    prints: ["./text:2:12"],
  },
  {
    query: 'files print lines "menu"',
    tree: { latin1: "caf\udce9\nmenu\n", controls: "\x1b[1m\x01\fmenu\n" },
    prints: ["./latin1:2:menu", "./controls:1:\x1b[1m\x01\fmenu"],
  },
];

const branching = [
  {
    query: 'files, links run "test -f {}" when "*.c" { run "ls {paths}" }',
    tree: { "a.c": "", "b.h": "", dangling: { link: "none" } },
    prints: ["./a.c"],
    fails: true,
  },
  {
    query:
      'files in sized where size < 1000 when empty { print "none" } else when size = 1 { print "one" } else { print "many" }',
    prints: ["none", "one", "many"],
  },
  {
    query: 'entries in cache when "tmp" { prune } print',
    prints: ["cache", "cache/tmp", "cache/keep", "cache/keep/pin"],
  },
  { query: 'files print "found" stop', prints: ["found"] },
  {
    query: 'files in sized sorted by size print "{name}" when size > 1 { stop }',
    prints: ["0", "1", "999"],
    ordered: true,
  },
];

const deleting = [
  { query: "links in links delete", gone: ["links/app", "links/notes", "links/nowhere"] },
  { query: "entries delete", tree: { "a/b": "", c: { link: "a" } }, gone: ["a", "c"] },
  {
    query: 'directories where "cache" or "tests" print delete recursively',
    prints: ["./cache", "./app/tests", "./app/core/tests", "./app/core/cache"],
    gone: ["cache", "app/tests", "app/core/tests", "app/core/cache"],
  },
  { query: "entries in cache delete recursively", gone: ["cache/keep", "cache/tmp"] },
  { query: 'entries where "links" delete recursively', gone: ["links"] },
  {
    query: 'files in sized where size <= 1 run "test -s {}" delete',
    gone: ["sized/1"],
    fails: true,
  },
];

const running = [
  {
    query: 'files in cache run "cp {} {parent}/{stem}.old"',
    leaves: { "cache/keep/pin.old": "pinned\n", "cache/tmp/blob.old": "blob\n" },
  },
  { query: 'files in cache run "echo {name} {size} {depth}"', prints: ["pin 7 2", "blob 5 2"] },
  {
    query: 'files in cache sorted run "echo first {paths} last"',
    prints: ["first cache/keep/pin cache/tmp/blob last"],
  },
  { query: 'files where "none" run "echo ran {paths}"' },
  { query: 'files where "none" sorted run "echo ran {paths}" in parallel' },
  {
    query: 'files in names where "$*" run shell "cat {path} | tr a-z A-Z; echo {name}"',
    prints: ["DOLLAR", "$(echo ran)"],
    ordered: true,
  },
  {
    query: 'files in cache/tmp run shell "echo $note {name}"',
    env: { note: "; echo ran" },
    prints: ["; echo ran blob"],
  },
  { query: 'files in cache run "cat {}" in parallel 2', prints: ["pinned", "blob"] },
  { query: 'files in cache run "false {}" in parallel', fails: true },
  {
    query: 'files in names where "-*" run "cat {}" from parent run "echo {}" from parent',
    prints: ["dash", "./-delete"],
    ordered: true,
  },
  { query: 'files in cache run "cat {paths}" from parent', prints: ["pinned", "blob"] },
  {
    query: 'files in cache/tmp run "rm {}" confirm print "yes"',
    stdin: "y\n",
    prints: ["yes"],
    gone: ["cache/tmp/blob"],
  },
  { query: 'files in cache/tmp run "rm {}" confirm print "no"', stdin: "n\n" },
  {
    query: 'files in sized where size <= 1 run "test -s {}" ignoring failure print',
    prints: ["sized/1"],
  },
  { query: 'files in cache run "false {paths}" ignoring failure' },
];

const replacing = [
  {
    query: 'entries replace "grey" with "gray"',
    leaves: {
      "app/util.py": "gray = 1  # gray, not green\n",
      "app/tests/test_main.py": "assert gray\n",
      "modes/script": "gray\n",
      "names/raw\udcfe": "\udcfe FIXME gray\n",
    },
  },
  {
    query: "files in app replace /(\\d+)\\.(\\d+)/ with '\\2&/\\1'",
    leaves: { "app/core/db.py": "version = 14&/3\n" },
  },
  {
    query: 'files in NOTES.txt replace /t$/ with "T"',
    leaves: { "NOTES.txt": "firsT\nFIXME: tidy up\nlasT" },
  },
  { query: 'entries in links, links/notes replace "first" with "1st"' },
  {
    query: 'files where "*.txt" replace "a.*" with "b"',
    tree: { "x.txt": "a.* abc\n", "x.txt.bak": "older\n" },
    leaves: { "x.txt": "b abc\n" },
  },
];

checkCases(test, [...printing, ...branching, ...deleting, ...running, ...replacing]);

test.run();
