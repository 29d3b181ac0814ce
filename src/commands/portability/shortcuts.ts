import { and, junction, not, or } from "../../../grammar/ir/index.ts";
import type { Amount, Expression, NodeOf } from "../../../grammar/ir/index.ts";
import type { Dialect } from "../../../targets/dialects/index.ts";

const MINUTE = 60;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
/** Days that cover any time zone and the rounding of two moments to whole days. */
const MARGIN = 2;

/**
 * The same expression, with cheap tests that settle most entries in front of those that would
 * start a process for each. A fragment of a command has no other way to save those processes.
 */
export function withShortcuts(expression: Expression, target: Dialect): Expression {
  switch (expression.kind) {
    case "not":
      return not(withShortcuts(expression.operand, target));
    case "and":
    case "or":
      return junction(
        expression.kind,
        expression.operands.map((operand) => withShortcuts(operand, target)),
      );
    case "ownedBy":
      if (expression.principal.kind !== "unlisted" || target.has("-nouser")) return expression;
      return and(not({ ...expression, principal: { kind: "id", id: 0 } }), expression);
    case "within": {
      const { seconds } = expression;
      const isCheap = target.has("-mtime units") || target.has("-newermt relative");
      if (isCheap || typeof seconds !== "number" || seconds % MINUTE === 0) return expression;
      return and({ ...expression, seconds: Math.ceil(seconds / MINUTE) * MINUTE }, expression);
    }
    case "since":
      return target.has("-newermt") || expression.stamp === "created"
        ? expression
        : byAgeFirst(expression, target);
    default:
      return expression;
  }
}

/** Only an entry whose age is close to the moment's needs its time read. */
function byAgeFirst(test: NodeOf<"since">, target: Dialect): Expression {
  const { moment, stamp, span } = test;
  const within = (seconds: Amount): Expression => ({ kind: "within", stamp, seconds, span });
  if (moment.kind === "midnight" && moment.daysAgo >= -1 && target.has("-mmin")) {
    // An hour to spare on either side, for a change of the clocks.
    const least = moment.daysAgo * DAY;
    const near = and(within(least + DAY + HOUR), test);
    return least > 0 ? or(within(least - HOUR), near) : near;
  }
  if (moment.kind !== "calendar" || !target.hasOneOf("date -d", "date -r")) return test;
  const day = Date.UTC(moment.year, moment.month - 1, moment.day) / 1000 / DAY;
  // find takes no negative age, and a day that is past now stays past.
  if (day < MARGIN || day + MARGIN >= Date.now() / 1000 / DAY - 1) return test;
  const since = (first: number): Expression => {
    const source = `$(($(date +%s) / ${DAY} - ${first}))`;
    return within({ value: { kind: "opaque", source, span }, scale: DAY, offset: 0 });
  };
  return or(since(day + MARGIN), and(since(day - MARGIN), test));
}
