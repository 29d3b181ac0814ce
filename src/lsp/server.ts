import {
  CodeActionKind,
  type Connection,
  type ServerCapabilities,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import manifest from "../../package.json" with { type: "json" };
import { complete, TRIGGER_CHARACTERS } from "./completion.ts";
import { findDefinition } from "./definition.ts";
import { diagnose, quickFixes } from "./diagnostics.ts";
import { format } from "./formatting.ts";
import { hover } from "./hover.ts";
import { LEGEND, semanticTokens } from "./semantic-tokens.ts";
import { Settings } from "./settings.ts";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: TextDocumentSyncKind.Incremental,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  completionProvider: { triggerCharacters: TRIGGER_CHARACTERS },
  hoverProvider: true,
  definitionProvider: true,
  documentFormattingProvider: true,
  semanticTokensProvider: { legend: LEGEND, full: true },
};

/** A burst of keystrokes is compiled once. */
const PAUSE_MS = 50;

/** Answers an editor until it says to exit. */
export function serve(connection: Connection): void {
  const documents = new TextDocuments(TextDocument);
  const settings = new Settings(connection, () => documents.all().forEach(publishSoon));
  const waiting = new Map<string, NodeJS.Timeout>();

  function publish(document: TextDocument): void {
    const { uri, version } = document;
    const diagnostics = diagnose(document, settings.target);
    void connection.sendDiagnostics({ uri, version, diagnostics });
  }

  function publishSoon(document: TextDocument): void {
    clearTimeout(waiting.get(document.uri));
    waiting.set(document.uri, setTimeout(publish, PAUSE_MS, document));
  }

  /** A request about a document that is not open has the answer null. */
  function about<Request extends { textDocument: { uri: string } }, Answer>(
    answer: (document: TextDocument, request: Request) => Answer,
  ): (request: Request) => Answer | null {
    return (request) => {
      const document = documents.get(request.textDocument.uri);
      return document ? answer(document, request) : null;
    };
  }

  connection.onInitialize((client) => {
    settings.initialize(client);
    return { capabilities: CAPABILITIES, serverInfo: { name: "findc", version: manifest.version } };
  });
  documents.onDidChangeContent(({ document }) => publishSoon(document));
  documents.onDidClose(({ document: { uri } }) => {
    clearTimeout(waiting.get(uri));
    waiting.delete(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
  connection.onCodeAction(
    about((document, { range }) => quickFixes(document, range, settings.target)),
  );
  connection.onCompletion(about(complete));
  connection.onHover(about((document, { position }) => hover(document, position, settings.target)));
  connection.onDefinition(about((document, { position }) => findDefinition(document, position)));
  connection.onDocumentFormatting(({ textDocument: { uri } }) => {
    const document = documents.get(uri);
    return document ? format(document) : null;
  });
  connection.languages.semanticTokens.on(
    (request) => about(semanticTokens)(request) ?? { data: [] },
  );
  documents.listen(connection);
  connection.listen();
}
