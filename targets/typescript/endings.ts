import { leavesOf, traitsOf, type Command, type Search } from "../../grammar/ir/index.ts";

/** Programs that people pipe into `head`, and that change nothing whatever their arguments. */
const READERS = /^(cat|cksum|du|echo|[ef]?grep|head|ls|md5sum|printf|sha\d+sum|stat|tail|test|wc)$/;

function onlyReads(command: Command): boolean {
  const [program, ...more] = command.kind === "words" ? (command.words[0] ?? []) : [];
  return typeof program === "string" && more.length === 0 && READERS.test(program);
}

/** Whether more than output is lost if a closed pipe ends the search early. */
export function mustFinish(search: Search): boolean {
  return leavesOf(search).some((leaf) => {
    if (leaf.kind === "run") return !onlyReads(leaf.command);
    return traitsOf(leaf).changesFiles || ("to" in leaf && leaf.to !== undefined);
  });
}
