import { and, junction, not, or } from "../../grammar/ir/index.ts";
import type { Amount, Expression, NodeOf, Span } from "../../grammar/ir/index.ts";
import type { Dialect } from "../../targets/dialects/index.ts";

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
    case "broken":
      return surelyBroken(expression.span);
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
  const computed = (sum: string, scale: number): Amount => {
    return { value: { kind: "opaque", source: `$((${sum}))`, span }, scale, offset: 0 };
  };
  if (moment.kind === "midnight" && target.has("-mmin")) {
    if (moment.daysAgo < 0) return and(within(MINUTE), test);
    // An hour to spare on either side, for a change of the clocks. Of today, half the hours are sure.
    const least = moment.daysAgo * DAY;
    const sure = least > 0 ? least - HOUR : computed("1$(date +%H) / 2 - 50", HOUR);
    return or(within(sure), and(within(least + DAY + HOUR), test));
  }
  if (moment.kind !== "calendar" || !target.hasOneOf("date -d", "date -r")) return test;
  const day = Date.UTC(moment.year, moment.month - 1, moment.day) / 1000 / DAY;
  // find takes no negative age, and a day that is past now stays past.
  if (day < MARGIN || day + MARGIN >= Date.now() / 1000 / DAY - 1) return test;
  const since = (first: number): Expression =>
    within(computed(`$(date +%s) / ${DAY} - ${first}`, DAY));
  return or(since(day + MARGIN), and(since(day - MARGIN), test));
}

/** `test -e` also fails when the target may not be read, and only the error's text tells which it was. */
const IS_MISSING =
  '! [ -e "$1" ] && case $(LC_ALL=C ls "$1/." 2>&1) in *directory) ;; *) false; esac';

function surelyBroken(span: Span): Expression {
  const path = { kind: "field", name: "path", span } as const;
  const words = ["sh", "-c", IS_MISSING, "sh", path].map((part) => [part]);
  return and(
    { kind: "type", types: ["link"], span },
    { kind: "succeeds", command: { kind: "words", words }, span },
  );
}
