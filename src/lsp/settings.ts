import {
  type Connection,
  DidChangeConfigurationNotification,
  type InitializeParams,
  MessageType,
  ShowMessageNotification,
} from "vscode-languageserver";
import { FindcError } from "../../grammar/diagnostics.ts";
import { resolveDialect } from "../../targets/dialects/index.ts";
import { DEFAULT_TARGET, languageOf } from "../compile.ts";

const SECTION = "findc";

/** Editors differ in whether they wrap a server's settings in its name. */
function targetIn(settings: unknown): unknown {
  if (typeof settings !== "object" || settings === null) return undefined;
  if (SECTION in settings) return targetIn(settings[SECTION]);
  return "target" in settings ? settings.target : undefined;
}

/** The user's settings, which an editor may give at the start, push later, or wait to be asked for. */
export class Settings {
  target = DEFAULT_TARGET;
  readonly #connection: Connection;
  readonly #onChange: () => void;
  #initial: unknown;
  #latest: unknown;

  constructor(connection: Connection, onChange: () => void) {
    this.#connection = connection;
    this.#onChange = onChange;
  }

  initialize({ capabilities: { workspace }, initializationOptions }: InitializeParams): void {
    const connection = this.#connection;
    const refresh = async (pushed?: unknown): Promise<void> => {
      const mustAsk = targetIn(pushed) === undefined && workspace?.configuration;
      const asked = mustAsk && (await connection.workspace.getConfiguration(SECTION).catch(ignore));
      this.#choose(targetIn(asked || pushed) ?? this.#initial);
    };
    this.#initial = targetIn(initializationOptions);
    connection.onDidChangeConfiguration(({ settings }) => refresh(settings));
    connection.onInitialized(() => {
      this.#choose(this.#initial);
      if (workspace?.didChangeConfiguration?.dynamicRegistration)
        connection.client.register(DidChangeConfigurationNotification.type).catch(ignore);
      if (workspace?.configuration) void refresh();
    });
  }

  #choose(wanted: unknown): void {
    if (wanted === this.#latest) return;
    this.#latest = wanted;
    const target = wanted ? String(wanted) : DEFAULT_TARGET;
    try {
      if (!languageOf(target)) resolveDialect(target);
      this.target = target;
      this.#onChange();
    } catch (failure) {
      if (!(failure instanceof FindcError)) throw failure;
      void this.#connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Warning,
        message: `findc.target: ${failure.message}. The target stays ${this.target}.`,
      });
    }
  }
}

/** An editor may turn down a request that it said it would serve; the settings then stay as they are. */
function ignore(): undefined {
  return undefined;
}
