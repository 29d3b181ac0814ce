import { bashCompletion } from "../manuals/bash.ts";
import { fishCompletion } from "../manuals/fish.ts";
import { SHELLS } from "../manuals/outline.ts";
import { zshCompletion } from "../manuals/zsh.ts";
import { printCode } from "../output.ts";
import { usageError } from "../report.ts";

const SCRIPTS = { bash: bashCompletion, zsh: zshCompletion, fish: fishCompletion };

export default function completionCommand([name]: string[]): number {
  const shell = SHELLS.find((known) => known === name);
  if (!shell)
    throw usageError(`there is no completion for "${name}"`, `the shells are ${SHELLS.join(", ")}`);
  printCode(SCRIPTS[shell]());
  return 0;
}
