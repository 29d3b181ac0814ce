import { accessSync, constants } from "node:fs";
import { dirname } from "node:path";
import { EXIT } from "../../../grammar/diagnostics.ts";
import { parseCondition } from "../../../grammar/index.ts";
import { junction, type Expression } from "../../../grammar/ir/index.ts";
import { complain } from "../../../targets/typescript/runtime/command-line.ts";
import { vital } from "../../../targets/typescript/runtime/search.ts";
import { buildDatabase } from "../../locate/database.ts";
import { listEntries } from "../../locate/listing.ts";
import { writeAtomically } from "../files.ts";
import { printCode } from "../output.ts";
import { reportFailure, usageError } from "../report.ts";

interface IndexFlags {
  readonly output?: string;
  readonly skip?: readonly string[];
  readonly oneFilesystem?: boolean;
}

/** One line on a terminal, rewritten in place. */
function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

/** A database lists names that others may not be allowed to see, so a new one is private. */
function writePrivately(file: string, database: Buffer): Promise<void> {
  const umask = process.umask(0o077);
  try {
    return writeAtomically(file, database);
  } finally {
    process.umask(umask);
  }
}

export default async function indexCommand(paths: string[], flags: IndexFlags): Promise<number> {
  const { output, oneFilesystem = false } = flags;
  if (!output) throw usageError("there is no database to write", "add -o FILE");
  if (paths.includes("")) throw usageError("a path is empty");
  const conditions: Expression[] = [];
  for (const text of flags.skip ?? []) {
    try {
      conditions.push(parseCondition(text));
    } catch (failure) {
      return reportFailure(failure, { text, file: "--skip" });
    }
  }
  // Better to hear of it now than after a long walk.
  if (output !== "-") vital(dirname(output), () => accessSync(dirname(output), constants.W_OK));

  let status = 0;
  const onError = (error: Error) => {
    status = EXIT.trouble;
    showProgress("");
    complain(error);
  };
  const entries = listEntries(paths, { skip: junction("or", conditions), oneFilesystem, onError });
  const database = await buildDatabase(entries, (count) => showProgress(`${count} entries`));
  showProgress("");
  if (output === "-") printCode(database);
  else await writePrivately(output, database);
  return status;
}
