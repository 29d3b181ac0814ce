import { test } from "uvu";
import * as assert from "uvu/assert";
import { testIf } from "../support/programs.js";
import {
  attempt,
  found,
  lines,
  listTree,
  plant,
  runModule,
  searchOf,
  takesRawNames,
} from "./support.js";

const pair = () => plant(["a", "b"]);

test("what a search prints and what its commands print stay in order", async () => {
  const source = 'files sorted print "before {name}" run "echo ran {name}" print "after"';
  const expected = ["before a", "ran a", "after", "before b", "ran b", "after"];
  assert.is(runModule(source, pair()).stdout, `${expected.join("\n")}\n`);
  assert.equal(await searchOf(source)({}, { cwd: pair() }), expected);
  assert.equal(lines(source, pair()), expected);
});

test("a command that fails ends that entry's steps, and counts unless it is ignored", () => {
  const root = pair();
  assert.equal(attempt('files run "test {name} = a" print', root), {
    printed: ["./a"],
    errors: ["test b = a: ended with status 1"],
  });
  assert.equal(lines('files run "test {name} = a" ignoring failure print', root), ["./a"]);
  assert.equal(lines('files where not succeeds "test {name} = a"', root), ["./b"]);
  assert.equal(attempt('files run "no-such-program {paths}"', root).errors, [
    "cannot run no-such-program: not found",
  ]);
  assert.is(runModule('files run "no-such-program {}" in parallel', root).status, 1);
});

test("batches stay under the argument limit, and none runs for no entries", () => {
  const names = Array.from({ length: 1500 }, (_, index) => `${"n".repeat(200)}${index}`);
  const root = plant(names);
  const counts = lines('files run shell "set -- {paths}; echo $#"', root).map(Number);
  assert.ok(counts.length > 1 && counts.length < 10);
  assert.is(
    counts.reduce((sum, count) => sum + count),
    names.length,
  );
  assert.equal(lines('files where "none" run "echo {paths}"', root), []);
});

test("a batch that is still open runs after stop", () => {
  assert.equal(lines('files sorted when "b" { stop } else { run "echo {paths}" }', pair()), [
    "./a",
  ]);
});

test("from parent runs in the entry's directory, and passes ./name", () => {
  const root = plant(["x/-n", "x/m", "y/k"]);
  assert.equal(found('files run shell \'echo "$(basename "$PWD")" {paths}\' from parent', root), [
    "x ./-n ./m",
    "y ./k",
  ]);
  assert.equal(lines('files in y run "ls {path}" from parent', root), ["./k"]);
});

test("run shell passes fields as arguments, whatever quotes they stand in", () => {
  const name = "$(touch pwned) 'a'  \"b\" *";
  const root = plant([name]);
  const scripts = [
    "echo {name}",
    'echo "{name}"',
    "echo '{name}'",
    'echo "$(echo {name})"',
    "# it's\necho {name}",
    "cat <<END\n{name}\nEND",
  ];
  for (const script of scripts)
    assert.equal(lines(`files run shell ${JSON.stringify(script)}`, root), [name], script);
  assert.equal(lines('files run shell "echo $label {paths}"', root, { label: "; x" }), [
    `; x ./${name}`,
  ]);
  assert.equal(lines('files run shell "echo $(({size} + 1))"', root), ["1"]);
  assert.equal(listTree(root), [name]);
});

test("parallel commands run at the same time", async () => {
  // Each waits for the other, so one at a time both would give up.
  const script =
    "touch {name}.on; for n in $(seq 200); do [ -e a.on ] && [ -e b.on ] && exit; sleep 0.05; done; exit 1";
  const root = pair();
  await searchOf(`files run shell '${script}' in parallel 2`)({}, { cwd: root });
  assert.equal(listTree(root), ["a", "a.on", "b", "b.on"]);
});

test("confirm asks on standard error, and takes a line of input for each", () => {
  const root = plant(["a", "b", "c"]);
  const { status, stdout, stderr } = runModule('files sorted run "rm {path}" confirm print', root, {
    input: "no\nYes\n",
  });
  assert.equal([status, stdout, stderr], [0, "./b\n", "rm ./a ? rm ./b ? rm ./c ? "]);
  assert.equal(listTree(root), ["a", "c"]);
});

async function ends(pid) {
  for (let tries = 0; tries < 3000; tries++) {
    try {
      process.kill(pid, 0);
    } catch {
      return true;
    }
    await new Promise((resume) => setTimeout(resume, 10));
  }
  return false;
}

test("leaving a loop, or aborting, ends the command that is running", async () => {
  const search = searchOf("files run shell 'echo $$; exec sleep 600'");
  const pids = [];
  for await (const pid of search({}, { cwd: pair() })) {
    pids.push(Number(pid));
    break;
  }
  const controller = new AbortController();
  const reading = async () => {
    for await (const pid of search({}, { cwd: pair(), signal: controller.signal })) {
      pids.push(Number(pid));
      setTimeout(() => controller.abort());
    }
  };
  assert.is(await reading().then(assert.unreachable, ({ name }) => name), "AbortError");
  assert.equal(await Promise.all(pids.map(ends)), [true, true]);
});

testIf(
  test,
  takesRawNames,
  "names of invalid UTF-8",
)("such names reach commands exactly", () => {
  const name = "\udcff1 '\\n%s$(x)\n";
  const root = plant({ [`-d\udc80/${name}`]: "inside\n" });
  assert.is(runModule('files run "printf [%s] {name}"', root).stdout, `[${name}]`);
  assert.equal(lines('files run "cat {paths}"', root), ["inside"]);
  assert.equal(lines('files run "cat {path}" from parent', root), ["inside"]);
});

test.run();
