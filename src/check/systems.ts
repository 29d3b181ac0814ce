import { type Dialect, resolveDialect, type SystemName } from "../../targets/dialects/index.ts";

export interface Systems {
  readonly target: string;
  readonly targetDialect: Dialect;
  readonly from: SystemName | undefined;
}

/** Throws `FindcError` for a name that it does not know. */
export function systemsOf(target = "gnu,macos", from?: string): Systems {
  const [origin] = from === undefined ? [] : resolveDialect(from).systems;
  return { target, targetDialect: resolveDialect(target), from: origin };
}
