import { Buffer } from "node:buffer";
import { read, readSync } from "node:fs";
import { encode } from "./bytes.ts";
import { doze, writeAll } from "./command-line.ts";
import type { Runner } from "./commands.ts";
import { quoted } from "./quoting.ts";
import { codeOf, type Search, type Task } from "./search.ts";
import { printable } from "./terminal.ts";

/** One line of standard input, read a byte at a time so that the rest stays there. */
export function* readAnswer(search: Search): Task<string> {
  const byte = Buffer.alloc(1);
  let answer = "";
  for (;;) {
    let size = 0;
    let problem: unknown;
    if (search.form === "sync") {
      try {
        size = readSync(0, byte);
      } catch (error) {
        problem = error;
      }
    } else {
      yield new Promise((resume) => {
        read(0, byte, 0, 1, null, (error, count) => resume(([problem, size] = [error, count])));
      });
    }
    if (codeOf(problem) === "EAGAIN") doze();
    else if (problem || size === 0 || byte[0] === 10) return answer;
    else answer += byte.toString();
  }
}

export function* agrees(search: Search, question: string): Task<boolean> {
  for (const flush of search.flushers) flush();
  writeAll(2, encode(printable(question)));
  return /^y/i.test(yield* readAnswer(search));
}

/** Asks on standard error before each command, as find's -ok does. */
export function confirming(runner: Runner): Runner {
  return function* (search, invocation) {
    const agreed = yield* agrees(search, `${invocation.words.map(quoted).join(" ")} ? `);
    return agreed && (yield* runner(search, { ...invocation, withoutInput: true }));
  };
}
