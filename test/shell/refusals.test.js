import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../src/compile.ts";
import { compileFor } from "../properties/ways/index.js";
import { testIf } from "../support/programs.js";
import { linesOf, runScript } from "../support/shells.js";
import { pathOf } from "../support/systems.js";
import { buildTree } from "../support/tree.js";
import { GOLDENS } from "./goldens.js";

function failureOf(query, target) {
  try {
    compile(query, { target });
  } catch (error) {
    return error;
  }
  assert.unreachable(`${target} compiled it`);
}

test("a refusal names the construct, the system at fault, and the targets that can", () => {
  const query = "files where created within 2 days";
  const { exitCode, diagnostics } = failureOf(query, "gnu,busybox");
  const [{ message, hint, span }] = diagnostics;
  assert.equal([exitCode, query.slice(span.start, span.end)], [3, "created within 2 days"]);
  assert.match(message, "gnu,busybox (because of busybox) cannot express `created`");
  assert.match(hint, /gnu, macos.*ts, js/);
});

test("a test that no entry can reach is no reason to refuse", () => {
  const cwd = buildTree({ "a/file": "" });
  const old = "accessed more than 2 hours ago";
  assert.is(failureOf(`directories where ${old}`, "posix").exitCode, 3);
  // An owner and a parameter are checked in any case, so the optimizer leaves these conditions whole.
  for (const first of ['owner "root"', "name $glob"]) {
    const { code } = compile(`directories where ${first} or ${old} or true`, { target: "posix" });
    const { stdout } = runScript(code, { cwd, env: { glob: "x" } });
    assert.equal(linesOf(stdout), [".", "./a"], first);
  }
});

test("a test that would see a directory as its own steps left it is refused", () => {
  const query = "entries sorted descending when modified within 1 day { print } delete";
  assert.is(failureOf(query, "gnu").exitCode, 3);
});

test("an anchor that awks read differently is refused", () => {
  assert.is(failureOf("files where name matches /(aa|^){2}b+/", "macos").exitCode, 3);
});

test("an unknown target is a bad call, not a refusal", () => {
  for (const target of ["solaris", "gnu,ts", "", "constructor"])
    assert.is(failureOf("files", target).exitCode, 2);
});

test("an emulation that costs a process an entry is warned of, and a batched one is not", () => {
  const codes = (query) => compile(query, { target: "macos" }).warnings.map(({ code }) => code);
  assert.equal(codes("files where readable"), []);
  assert.equal(codes('files where contains "a" delete'), []);
  assert.equal(codes('files where not contains "a" delete'), []);
  for (const query of ["files skip not readable", 'files where empty or contains "a" delete'])
    assert.equal(codes(query), ["process-per-entry"], query);
});

testIf(
  test,
  pathOf("busybox"),
  "busybox",
)("a batch that xargs cannot take over is warned of, and still runs", () => {
  const query = 'files skip succeeds "test -e {}/stay-out" run "ls {paths}"';
  const { code, warnings } = compile(query, { target: "busybox" });
  assert.ok(warnings.some((warning) => warning.code === "batch-limit"));
  const cwd = buildTree({ "a/kept": "", "b/stay-out": "" });
  const { status, stdout } = runScript(code, { cwd, env: { PATH: pathOf("busybox") } });
  assert.equal([status, stdout], [0, "./a/kept\n"]);
});

const SERENITY_WORDS =
  /^(-L|-type|-links|-user|-group|-size|-i?name|-readable|-writable|-executable|-print0?|-exec|-a|-o)$/;

test("SerenityOS gets only what its manual lists", () => {
  const queries = [
    'files where not "*.py" and size = 1',
    "entries where not type directory and not hidden print0",
    'files run "ls {}" ignoring failure',
  ];
  const codes = [...queries, ...GOLDENS.map(({ source }) => source)].map(
    (query) => compileFor("serenity", query).code,
  );
  assert.ok(codes.slice(0, queries.length).every(Boolean));
  for (const code of codes.filter(Boolean)) {
    const words = /find .*/.exec(code)[0].split(" ");
    assert.equal(
      words.filter((word) => /^[-+!]/.test(word) && !SERENITY_WORDS.test(word)),
      [],
      code,
    );
  }
});

test("a negation with no ! still selects the same entries", () => {
  const cwd = buildTree();
  const [plain, serenity] = ["posix", "serenity"].map((target) =>
    linesOf(
      runScript(compile('files where not "*.py" and not "*.log"', { target }).code, { cwd }).stdout,
    ),
  );
  assert.ok(plain.includes("./NOTES.txt"));
  assert.equal(serenity, plain);
});

test("an `or` of 5,000 names compiles, and runs", () => {
  const names = Array.from({ length: 5000 }, (_, at) => `"${at}"`).join(" or ");
  const { code } = compile(`files in sized where ${names}`);
  assert.is(linesOf(runScript(code, { cwd: buildTree() }).stdout).length, 6);
});

test.run();
