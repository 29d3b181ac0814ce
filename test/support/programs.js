import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";

const required = (process.env.FINDC_REQUIRE ?? "").split(",");

/** The program's path, if it is on PATH. */
export function which(program, PATH = process.env.PATH) {
  return PATH.split(delimiter)
    .map((folder) => join(folder, program))
    .find((file) => {
      try {
        accessSync(file, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
}

/**
 * `test` itself when `available` is truthy. Otherwise a stand-in whose tests count as skipped,
 * or fail if FINDC_REQUIRE lists `what`.
 */
export function testIf(test, available, what) {
  if (available) return test;
  if (!required.includes(what)) return () => console.log(`skipped: needs ${what}`);
  return (name) =>
    test(name, () => {
      throw new Error(`${what} is required, and was not found`);
    });
}

/** `testWith(test, "zsh")("name", …)` runs only where zsh is installed. */
export const testWith = (test, program) => testIf(test, which(program), program);
