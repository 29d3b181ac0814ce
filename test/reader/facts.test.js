import { delimiter } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { accepts, has, TOOLS } from "../../targets/dialects/index.ts";
import { testIf, which } from "../support/programs.js";
import { SYSTEMS } from "../support/systems.js";
import { runBesideFiles, toolsOf } from "./running.js";

const raw = String.raw;

/** Whether the system's own build of that tool is here, and not the host's. */
const hasOwn = (system, tool) =>
  toolsOf(system) && (system === "gnu" || which(tool, toolsOf(system).split(delimiter)[0]));

// A system may take these to mean something else, or have them only in some releases or builds.
const EXCEPTIONS = {
  gnu: /^(?:stat -f|sed -I|tail -b)$/,
  macos: /^(?:grep -Z|tail (?:-v|--quiet|--silent|--verbose)|du -B|xargs --.*)$/,
  freebsd: /^(?:sort --random.*|du -B|(?:cp|mv) (?:-[tT]|--.*target-directory))$/,
  openbsd: /^grep (?:-Z|--label)$/,
  netbsd: /^(?:sort -[RS]|grep (?:-[PZ]|--null))$/,
  busybox: /^(?:stat -f|grep -I)$/,
  toybox: /^(?:stat -f|xargs --null|xargs --max-args)$/,
};
const NEVER_ENDS = /^tail (?:-[fF]|--follow)$/;
const COMPLAINT = /(?:invalid|illegal|unknown|unrecognized) option|not integer/i;

for (const system of SYSTEMS) {
  for (const [tool, { options }] of Object.entries(TOOLS)) {
    testIf(
      test,
      hasOwn(system, tool),
      `${system}'s ${tool}`,
    )(`the table has ${system}'s ${tool} right`, () => {
      const names = Object.keys(options)
        .flatMap((row) => row.split(" "))
        .filter((name) => !NEVER_ENDS.test(`${tool} ${name}`));
      const script = names.map((name) => `${tool} ${name} 2>&1 >/dev/null | head -n 1; echo "@@"`);
      const answers = runBesideFiles(script.join("\n"), system).stdout.split("@@");
      const wrong = names.filter(
        (name, at) =>
          !COMPLAINT.test(answers[at]) !== accepts(system, tool, name) &&
          !EXCEPTIONS[system].test(`${tool} ${name}`),
      );
      assert.equal(wrong, []);
    });
  }
}

/** A fact, its tool, a command, and what that prints just where the fact holds. */
const PROBES = [
  ["xargs runs on empty input", "xargs", "xargs echo x", "x"],
  ["xargs -I fills five words", "xargs", "echo a | xargs -I@ echo @ @ @ @ @ @", "a a a a a @"],
  ["xargs -P 0", "xargs", "echo a | xargs -P 0 echo", "a"],
  ["sed -i takes the next word", "sed", "sed -i .x -n -e 3p f; ls f.x", "f.x"],
  ["sed --version", "sed", "sed --version >/dev/null && echo yes", "yes"],
  ["sed has one-line text", "sed", "echo a | sed '1i x' | head -n 1", "x"],
  ["sed has GNU escapes", "sed", raw`echo a | sed 's/\w/x/'`, "x"],
  ["sed changes case", "sed", raw`echo a | sed 's/a/\U&/'`, "A"],
  ["sed s///I", "sed", "echo a | sed s/A/x/I", "x"],
  ["sed \\t", "sed", raw`sed -n '1s/\t/,/p' f`, "b,1"],
  ["grep has GNU escapes", "grep", raw`grep -c 'c\|d' f`, "2"],
  ["grep -C takes the next word", "grep", "grep -C 1 b f | tail -n 1", "A\t2"],
  ["options follow operands", "head", "head f -n 1", "b\t1"],
  ["touch options follow operands", "touch", "touch k -c; test -e k || echo none", "none"],
  ["head counts from the end", "head", "head -n -3 f", "b\t1"],
  ["head takes units", "head", "head -c 1K 'g h' | wc -c", "1024"],
  ["du counts kilobytes", "du", `[ "$(du f)" = "$(du -k f)" ] && echo yes`, "yes"],
  ["stat %.9Y", "stat", "stat -c %.9Y f", "1000000000.000000000"],
  ["date -v", "date", "date -v+1d >/dev/null && echo yes", "yes"],
  ["date -r FILE", "date", "date -r f +%s", "1000000000"],
  ["date reads words", "date", "date -d '1 day ago' >/dev/null && echo yes", "yes"],
  ["touch -d @", "touch", "touch -d @5 k && find f -newer k", "f"],
  ["touch -d ISO", "touch", "touch -d 2000-01-02T03:04:05 k && find f -newer k", "f"],
  ["a failed write is an error", "find", "find f >&- || echo failed", "failed"],
];

for (const system of SYSTEMS) {
  for (const [fact, tool, command, sign] of PROBES) {
    // Built for Linux, these BSDs' tools read regexes with the host's library.
    if (system.endsWith("bsd") && /GNU escapes|\\t/.test(fact)) continue;
    testIf(
      test,
      hasOwn(system, tool),
      `${system}'s ${tool}`,
    )(`on ${system}: ${fact}`, () => {
      const { stdout } = runBesideFiles(command, system);
      assert.is(stdout.trim() === sign, has(system, fact), stdout);
    });
  }
}

test.run();
