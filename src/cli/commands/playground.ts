import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter } from "node:path";
import { fileURLToPath } from "node:url";
import { EXIT } from "../../../grammar/diagnostics.ts";
import { readInput, writeAtomically } from "../files.ts";
import { printCode, printMessage } from "../output.ts";

type Command = readonly [program: string, ...words: string[]];

/** As seen from dist/commands, where this file is built to. */
const PAGE = new URL("../playground.html", import.meta.url);

/** An opener that is still running after this many milliseconds is the browser itself. */
const PATIENCE = 1500;

/** $BROWSER lists commands as PATH lists folders. In each, %s stands for the address. */
function chosenBrowsers(url: string): Command[] {
  return (process.env.BROWSER ?? "").split(delimiter).flatMap((entry): Command[] => {
    const [program, ...words] = existsSync(entry) ? [entry] : entry.trim().split(/\s+/);
    if (!program) return [];
    const slots = words.some((word) => word.includes("%s")) ? words : [...words, "%s"];
    return [[program, ...slots.map((word) => word.replaceAll("%s", () => url))]];
  });
}

function systemOpener(url: string): Command {
  if (process.platform === "darwin") return ["open", url];
  // What `start` does, without a shell to misread the address.
  if (process.platform === "win32") return ["rundll32", "url.dll,FileProtocolHandler", url];
  return ["xdg-open", url];
}

function starts([program, ...words]: Command): Promise<boolean> {
  return new Promise((resolve) => {
    const child = spawn(program, words, { stdio: "ignore", detached: true });
    const settle = (hasStarted: boolean): void => {
      clearTimeout(timer);
      child.unref();
      resolve(hasStarted);
    };
    const timer = setTimeout(() => settle(true), PATIENCE);
    child.on("error", () => settle(false));
    child.on("exit", (status) => settle(status === 0));
  });
}

async function openInBrowser(url: string): Promise<number> {
  printCode(`${url}\n`);
  const commands = [...chosenBrowsers(url), systemOpener(url)];
  for (const command of commands) if (await starts(command)) return 0;
  const tried = commands.map(([program]) => program).join(", ");
  printMessage(
    `findc: no browser could be started (tried ${tried})\n` +
      "Open the address above in one, set $BROWSER, or write the page elsewhere with -o FILE.",
  );
  return EXIT.trouble;
}

export default function playgroundCommand(
  _operands: string[],
  { output }: { readonly output?: string },
): number | Promise<number> {
  const page = readInput(fileURLToPath(PAGE));
  if (output === undefined) return openInBrowser(PAGE.href);
  if (output === "-") printCode(page);
  else writeAtomically(output, page);
  return 0;
}
