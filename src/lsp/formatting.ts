import { fileURLToPath } from "node:url";
import { LSPErrorCodes, ResponseError, type TextEdit } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { FindcError } from "../../grammar/diagnostics.ts";
import { type FormatOptions, formatSource } from "../../grammar/index.ts";
import { rangeOf } from "./ranges.ts";

/** The project's style and not the editor's, so that `findc fmt --check` accepts the result. */
async function styleOf(uri: string): Promise<FormatOptions> {
  if (!uri.startsWith("file:")) return {};
  const { resolveConfig } = await import("prettier");
  try {
    return (await resolveConfig(fileURLToPath(uri), { editorconfig: true, useCache: false })) ?? {};
  } catch (failure) {
    const [cause] = String(failure).split("\n");
    const message = `cannot read the Prettier configuration: ${cause}`;
    throw new ResponseError(LSPErrorCodes.RequestFailed, message);
  }
}

/** Null for a source whose syntax is wrong; the diagnostics already say why. */
export async function format(document: TextDocument): Promise<TextEdit[] | null> {
  // The document may change while the style is read, and the edit is for the text that was asked about.
  const source = document.getText();
  const range = rangeOf(document, { start: 0, end: source.length });
  const style = await styleOf(document.uri);
  const [lineEnd = "\n"] = /\r\n?|\n/.exec(source) ?? [];
  try {
    const newText = formatSource(source, style).replaceAll("\n", lineEnd);
    return newText === source ? [] : [{ range, newText }];
  } catch (failure) {
    if (failure instanceof FindcError) return null;
    throw failure;
  }
}
