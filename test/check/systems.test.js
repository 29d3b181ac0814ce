// Which systems a command is checked for, when the user names none.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { check } from "../../src/check/index.ts";
import { findc } from "../support/cli.js";
import { buildTree } from "../support/tree.js";

const GNU_ONLY = "find data -printf '%s'";
const BSD_ONLY = "find -E data";

/** The systems that each finding blames. `@` in the text stands for a command that only GNU takes. */
function blamed(file, text, options) {
  const findings = check(text.replaceAll("@", GNU_ONLY), { file, ...options });
  return findings.map(({ problems }) => / on (.*)/.exec(problems[0].message)[1]);
}

function expectBlamed(file, cases) {
  for (const [text, ...systems] of cases) assert.equal(blamed(file, text), systems, text);
}

const job = (keys, step = "run: @") => `jobs:\n  a:\n    ${keys}\n    steps:\n      - ${step}\n`;
const BOTH =
  "runs-on: ${{ matrix.os }}\n    strategy: { matrix: { os: [ubuntu-24.04, macos-14] } }";

test("a Dockerfile's stages", () => {
  expectBlamed("Dockerfile", [
    ["FROM debian:12\nRUN @"],
    [`FROM debian:12\nRUN ${BSD_ONLY}`, "gnu"],
    ["FROM node:22-alpine\nRUN @", "alpine"],
    ["ARG BASE=alpine:3\nFROM ${BASE} AS a\nFROM debian\nRUN @\nFROM a\nRUN @", "alpine"],
    ["FROM alpine\nRUN apk add --no-cache \\\n  findutils\nRUN @"],
    ["FROM alpine\nRUN apk -X https://example.org/main add findutils && @"],
    ["FROM alpine\nRUN apk add coreutils\nRUN @", "alpine"],
    ["FROM alpine\nRUN apk add findutils\nFROM alpine\nRUN @", "alpine"],
    ["FROM alpine\nRUN @ && apk add -t .b findutils && @ && apk del .b && @", "alpine", "alpine"],
    ["FROM ours/base\nRUN apk add git && @", "alpine"],
    ["FROM alpine\nRUN find data -type f -mmin +5 -delete"],
  ]);
});

test("a job's runner, matrix and image", () => {
  expectBlamed(".github/workflows/a.yml", [
    [job("runs-on: ubuntu-latest")],
    [job("runs-on: [self-hosted, linux]")],
    [job("runs-on: macos-14", `run: ${BSD_ONLY}`)],
    [job("runs-on: ours"), "macos"],
    [job("runs-on: big-machine-linux")],
    [job(BOTH, "if: (runner.os == 'macOS') && (env.A || env.B)\n        run: @"), "macos"],
    [job(BOTH, "if: env.A && !(runner.os == 'macOS' || env.B)\n        run: @")],
    [job(BOTH), "macos"],
    [job(BOTH, "{ if: runner.os != 'macOS', run: @ }")],
    [job(BOTH, "{ if: matrix.os == 'macos-14', run: @ }"), "macos"],
    [job("runs-on: ubuntu-latest\n    container: { image: alpine }"), "alpine"],
  ]);
  expectBlamed(".gitlab-ci.yml", [
    ["variables: { BASE: alpine }\na:\n  image: $BASE\n  script: [@]", "alpine"],
    ["image: alpine\na:\n  script: [@]\nb:\n  image: debian\n  script: [@]", "alpine"],
    [
      ".base:\n  image: alpine\n  before_script: [apk add findutils]\na:\n  extends: .base\n  script: [@]",
    ],
  ]);
});

test("a file's path, and what its script uses", () => {
  for (const file of [
    "debian/rules.sh",
    "pkg/postinst",
    "snap/hooks/install",
    "PKGBUILD",
    "root/usr/lib/a/run.sh",
  ])
    expectBlamed(file, [["@"]]);
  expectBlamed("APKBUILD", [["@", "alpine"], ['makedepends="findutils"\n@']]);
  expectBlamed("a.sh", [
    ["@", "macos"],
    ["find /sys/class -printf '%P'"],
    ["apt-get install -y make\n@"],
    ["apt-get install -y make || brew install make\n@", "macos"],
    [`xcodebuild -list\n${BSD_ONLY}`],
    ["alias find=gfind\n@"],
    ['sed() { gsed "$@"; }\nfind a -type f -exec cat {} + | sed -z p'],
    ["chroot /mnt @", "macos"],
    ["docker exec web @"],
  ]);
});

test("the heading or the line above a code block", () => {
  expectBlamed("README.md", [
    ["# Linux\n\nRun:\n\n```sh\n@\n```"],
    [`# Linux\n\nOn macOS:\n\n    @\n    ${BSD_ONLY}`, "macos"],
    ["# Linux\n\n# Usage\n\n```sh\n@\n```", "macos"],
    ["On Linux or macOS:\n```sh\n@\n```", "macos"],
  ]);
});

test("only a test of the system is a guard", () => {
  expectBlamed("a.sh", [
    ["if find . -maxdepth 0 -printf '' 2>/dev/null; then @; fi"],
    ['if [ -n "$MAC_ADDRESS" ]; then @; fi', "macos"],
    ['if [ "$(uname -s)" = Linux ]; then @; fi'],
    ['[ "$(uname)" = Linux ] || exit 1\n@'],
    ['if [ -n "$FILESYSTEM" ]; then @; fi', "macos"],
    ['[ "$(uname -m)" = arm64 ] && @', "macos"],
    ['d=$(@ 2>/dev/null | pick) && cd "$d"', "macos"],
  ]);
});

test("a finding says why its system applies", () => {
  const notesOf = (file, text) => check(text, { file })[0].notes;
  assert.is(
    notesOf("Dockerfile", `FROM alpine:3.20\nRUN ${GNU_ONLY}`)[0],
    "the image is alpine:3.20",
  );
  assert.is(notesOf("a.yml", job(BOTH, `run: ${GNU_ONLY}`))[0], "the job runs on macos-14");
});

test("a target applies everywhere, and brings doubts and slight differences with it", () => {
  assert.equal(blamed("Dockerfile", "FROM debian\nRUN @", { target: "macos" }), ["macos"]);
  assert.equal(blamed("Dockerfile", "FROM alpine\nRUN @", { target: "gnu" }), []);
  for (const script of ['find . -regex "$r"', "find . -size -100k"]) {
    assert.equal(check(script), []);
    assert.is(check(script, { target: "gnu,macos" }).length, 1);
  }
});

function filesFlagged(entries, operand = ".") {
  const cwd = buildTree({ ".git/HEAD": "", ...entries });
  const { stdout } = findc(["check", "--format", "json", operand], { cwd });
  return JSON.parse(stdout).map(({ file }) => file);
}

const scripts = (folder, count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`${folder}/${at}.sh`, text]));

test("a project whose scripts are for Linux is taken for that, whichever files are named", () => {
  const own = { "a.sh": GNU_ONLY, "mac.sh": `brew update\n${GNU_ONLY}` };
  const linux = scripts("lib", 10, "systemctl start a\n");
  assert.equal(filesFlagged({ ...own, ...linux }), ["mac.sh"]);
  assert.equal(filesFlagged({ ...own, ...linux }, "a.sh"), []);
  assert.equal(filesFlagged({ ...own, ...scripts("ci", 10, "systemctl start a\n") }), [
    "a.sh",
    "mac.sh",
  ]);
  assert.equal(filesFlagged({ ...own, ...linux, ...scripts("b", 3, "brew update\n") }), [
    "a.sh",
    "mac.sh",
  ]);
});

test("a script that reads another may get GNU's tools from it", () => {
  const command = "find a -type l -exec readlink -m {} +";
  const files = {
    "lib.sh": 'readlink() { greadlink "$@"; }',
    "a.sh": `. ./lib.sh\n${command}`,
    "b.sh": command,
  };
  assert.equal(filesFlagged(files), ["b.sh"]);
});

test("a variable that the project sets is trusted in a script that shares its variables", () => {
  const command = 'find "$PREFIX/lib" -name "*.la" -delete';
  const files = { "part.sh": command, "alone.sh": `#!/bin/sh\n${command}` };
  assert.equal(filesFlagged(files), ["alone.sh", "part.sh"]);
  assert.equal(filesFlagged({ ...files, "main.sh": "export PREFIX=/opt/a" }), ["alone.sh"]);
});

test.run();
