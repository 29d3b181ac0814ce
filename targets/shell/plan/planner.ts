import type { Search } from "../../../grammar/ir/index.ts";
import type { Dialect } from "../../dialects/index.ts";
import { Context, Refusal } from "../context.ts";
import { warnOfHazards } from "../emit/hazards.ts";
import { searchJob } from "../emit/search.ts";
import { hasList, isCompound, needEveryStatus } from "../emit/status.ts";
import { neededSetup } from "../sh/passes.ts";
import type { Statement } from "../sh/statements.ts";
import type { Choice, Plan } from "./choices.ts";

export interface Planned {
  readonly plan: Plan;
  /** What the attempt that settled the plan gathered. */
  readonly context: Context;
  readonly job: Statement;
  /** Something has to run before the job. */
  readonly hasSetup: boolean;
}

export interface Request {
  readonly search: Search;
  readonly isPlain: boolean;
  /** A pipeline has only its last command's status, which this rules out. */
  readonly reportsEveryFailure: boolean;
  /** Says where the parameters come from. */
  readonly declare: (context: Context) => void;
}

/**
 * A choice shapes the whole command, but only spelling the parts shows that it is needed. So the
 * search is spelled again with each choice that an attempt asks for, until one asks for none.
 */
function settle(dialect: Dialect, request: Request, choices: readonly Choice[]): Planned {
  const { search, isPlain, declare } = request;
  const context = new Context(dialect, choices, { isPlain });
  try {
    declare(context);
    const job = searchJob(context, search);
    const isOneCommand = !isCompound(job);
    const hasSetup = neededSetup(context.setup, job).length > 0;
    const isScript = hasList(job) || (hasSetup && !isOneCommand);
    if (isScript) needEveryStatus(context);
    if (!context.unmet) {
      warnOfHazards(context, search, job);
      const isNative = isOneCommand && !hasSetup && !context.usesHelper;
      return { plan: { isPlain, shape: context.shape, choices, isNative }, context, job, hasSetup };
    }
  } catch (refusal) {
    if (!(refusal instanceof Refusal) || !context.unmet) throw refusal;
  }
  return settle(dialect, request, [...choices, context.unmet]);
}

export function planSearch(dialect: Dialect, request: Request): Planned {
  const first: Choice[] = request.reportsEveryFailure && !request.isPlain ? ["everyStatus"] : [];
  try {
    return settle(dialect, request, first);
  } catch (refusal) {
    // Steps that no list for xargs can serve may still be find's own.
    if (!(refusal instanceof Refusal) || dialect.has("batch fits")) throw refusal;
    return settle(dialect, request, [...first, "execBatches"]);
  }
}
