import { createConnection } from "vscode-languageserver/node.js";
import { serve } from "../../lsp/server.ts";
import { usageError } from "../report.ts";

export default function lspCommand(_operands: string[], flags: { stdio?: boolean }): number {
  if (!flags.stdio && process.stdin.isTTY) {
    throw usageError(
      "the language server is for an editor to start",
      "set the editor to run: findc lsp --stdio",
    );
  }
  // The connection keeps the process alive, and ends it when the editor says so or goes away.
  serve(createConnection(process.stdin, process.stdout));
  return 0;
}
