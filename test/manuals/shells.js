// Types lines into real shells. Each driver gives the words after `findc` once Tab has been pressed.
import { spawnSync } from "node:child_process";

function run(program, args, cwd, input) {
  const env = {
    PATH: process.env.PATH,
    HOME: cwd,
    TERM: "dumb",
    INPUTRC: "/dev/null",
    LC_ALL: "C",
  };
  const { stdout, error } = spawnSync(program, args, {
    cwd,
    env,
    input,
    encoding: "utf8",
    timeout: 120_000,
  });
  if (error) throw error;
  return stdout;
}

/** Stands in for findc, and says what it was called with. */
const ECHO = `findc() { printf '%s' '<' '<' "$*" '>' '>'; echo; }`;
const echoed = (output) => [...output.matchAll(/<<(.*)>>/g)].map(([, words]) => words);
const keystrokes = (lines) => lines.map((line) => `findc ${line}\t\n`).join("");

export function inBash(script, lines, cwd) {
  const input = `${ECHO}\nsource '${script}'\n${keystrokes(lines)}`;
  return echoed(run("bash", ["--norc", "--noprofile", "-i"], cwd, input));
}

/** Zsh edits lines only on a terminal, which its own zpty module provides. */
const ZSH_DRIVER = `
zmodload zsh/zpty
zpty shell zsh -f -i
for line; do
  zpty -w shell "$line"
  zpty -r shell reply '*<<*>>*'
  print -r -- "$reply"
done
zpty -d shell`;

export function inZsh(setup, lines, cwd) {
  const first = `bindkey -e; autoload -U compinit; ${setup}; ${ECHO}; findc`;
  const typed = lines.map((line) => `findc ${line}\t`);
  return echoed(run("zsh", ["-f", "-c", ZSH_DRIVER, "zsh", first, ...typed], cwd)).slice(1);
}

/** Fish lists its candidates on request; Tab takes one if it is the only one that the word begins. */
export function inFish(script, lines, cwd) {
  const driver = `source $argv[1]; for line in $argv[2..]; complete -C "findc $line"; echo ==; end`;
  const lists = run("fish", ["--no-config", "-c", driver, "--", script, ...lines], cwd).split(
    "==\n",
  );
  return lines.map((line, index) => {
    const head = line.slice(0, line.lastIndexOf(" ") + 1);
    const candidates = lists[index].split("\n").filter(Boolean);
    const fitting = candidates
      .map((one) => head + one.split("\t")[0])
      .filter((one) => one.startsWith(line));
    return fitting.length === 1 ? fitting[0] : line.trimEnd();
  });
}
