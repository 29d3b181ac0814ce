import { readCall, readXargs } from "./calls.ts";
import { readFind } from "./find.ts";
import { optionNamed } from "./options.ts";
import type { Call, FindSyntax, Machine, Unread, Word } from "./types.ts";
import { withPlaceholder } from "./words.ts";

/** A find command, with what the programs before it do to it. */
export interface Launch extends Call, FindSyntax {
  readonly runsOn: Machine;
  readonly reserved: readonly string[];
}

type Setting = Pick<Launch, "wrappers" | "runsOn" | "reserved">;

/** Gives the text that a host's marks stand for. */
export type Reveal = (text: string) => string;

/** `$FIND`, `${GNU_FIND:-find}`, `$(FIND_CMD)` and `%{__find}`. */
const FIND_VARIABLE =
  /[$%{][({.]*(?:\w*_|g)?find(?:_?(?:cmd|bin|binary|command|exe|program))?(?!\w)(?::?[-=]\S*)?[)}"]*$/i;

const ANOTHER_ROOT =
  /chroot|^(?:docker(?:-compose)?|podman|nerdctl|kubectl|oc|lxc(?:-attach)?|incus|nsenter|proot|systemd-nspawn|adb|vagrant|wsl|toolbox|distrobox)$/;

/** Programs that hand their words on as they are. Any other may hand them to `eval`. */
const FAITHFUL =
  /^(?:chroot|docker|podman|kubectl|nsenter|busybox|toybox|run|runuser|setpriv|unshare|chpst|chrt|taskset|strace|xcrun|arch|\W*sudo\w*\W*)$/i;

/** Programs that only mention their words, or that have another shell read them anew. */
const RUNS_NO_WORDS =
  /^(?::|true|echo|printf?|alias|eval|ssh|su|watch|man|which|type|command|grep|_*(?:log(?:ger|_\w+)?|warn(?:ing)?|err(?:or)?|die|fail|fatal|info|debug|msg|say|usage))$/;

const OPERATORS = ["|", "<", ">"];
const QUOTING = ["'", '"', "\\"];

/** Every find that these words start: at once, behind other programs, or from a find's `-exec`. */
export function launchesIn(words: readonly Word[], reveal?: Reveal): (Launch | Unread)[] {
  const call = readCall(words);
  const [name, ...args] = call?.words ?? [];
  const setting = { wrappers: [], runsOn: "here", reserved: [] } as const;
  if (
    !call ||
    !name ||
    args.length === 0 ||
    !FIND_VARIABLE.test(reveal?.(name.source) ?? name.source)
  )
    return launchesOf(call, setting);
  // With no start path, the variable may hold more of the command than its name.
  const syntax = readFind(args);
  return reveal && !syntax.error && syntax.starts.length > 0
    ? [{ ...setting, ...call, ...syntax, program: "find", runsOn: "elsewhere" }]
    : [{ span: name.span, reason: "a variable names the program" }];
}

function launchesOf(call: Call | undefined, outer: Setting): (Launch | Unread)[] {
  const [name, ...args] = call?.words ?? [];
  if (!call || !name) return [];
  const setting = { ...outer, wrappers: [...outer.wrappers, ...call.wrappers] };

  /** The finds of a command that this one runs, which fills in the placeholder. */
  function within(inner: Call, placeholder: string, ...reserved: string[]): (Launch | Unread)[] {
    const start = (inner.wrappers[0] ?? inner.words[0] ?? name)?.span.start ?? 0;
    return launchesOf(
      { ...inner, words: inner.words.map((word) => withPlaceholder(word, placeholder)) },
      {
        ...setting,
        wrappers: [
          ...setting.wrappers,
          ...(call?.words.filter(({ span }) => span.end <= start) ?? []),
        ],
        reserved: [...setting.reserved, placeholder, ...OPERATORS, ...reserved],
      },
    );
  }

  if (call.program === "find") {
    const syntax = readFind(args);
    const inner = syntax.primaries.flatMap(({ exec }) =>
      exec?.command.program === "find" ? within(exec.command, "{}", ";") : [],
    );
    return [{ ...call, ...syntax, ...setting }, ...inner];
  }
  const xargs = readXargs(call);
  if (xargs) {
    const { command, options } = xargs;
    const placeholder = xargs.placeholder ?? optionNamed(options, "-J")?.value?.value;
    if (command && placeholder) return within(command, placeholder);
    const find = command?.program === "find" ? command.words[0] : undefined;
    return find ? [{ span: find.span, reason: "xargs adds words to it" }] : [];
  }
  return behindUnknown(call, setting);
}

/** `retry find . -name x`: words that make a find command are one, whatever stands before them. */
function behindUnknown(call: Call, setting: Setting): (Launch | Unread)[] {
  const launcher = call.program ?? call.words[0]?.source ?? "";
  const at = call.words.findIndex(({ source }) => /^(?:[\w/]*\/)?find$/.test(source));
  if (at < 1 || RUNS_NO_WORDS.test(launcher)) return [];
  const isFaithful = FAITHFUL.test(launcher);
  // A quoted operator is one to the `eval` that the launcher hands its words to.
  const end = call.words.findIndex(
    ({ value }, index) => index > at && !isFaithful && /^(?:\|\|?|&&|\d?>.*)$/.test(value ?? ""),
  );
  const words = call.words.slice(0, end < 0 ? undefined : end);
  const { primaries, starts, error } = readFind(words.slice(at + 1));
  const isPath = /^["']?[./$~]/.test(starts[0]?.source ?? "");
  if (error ? !isFaithful || primaries.length === 0 : primaries.length === 0 && !isPath) return [];
  const own = launcher === "busybox" || launcher === "toybox" ? launcher : setting.runsOn;
  return launchesOf(readCall(words.slice(at)), {
    wrappers: [...setting.wrappers, ...words.slice(0, at)],
    runsOn: ANOTHER_ROOT.test(launcher) ? "elsewhere" : own,
    reserved: [...setting.reserved, ...(isFaithful ? [] : [...QUOTING, ...OPERATORS])],
  });
}
