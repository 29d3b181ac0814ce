import { rest, type Search, type Task } from "./search.ts";

/** Until the result is called, a signal that would end the process lets it tidy up first. */
export function onInterrupt(tidy: () => void): () => void {
  const signals = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];
  const release = () => signals.forEach((signal) => process.off(signal, interrupt));
  const interrupt = (signal: string) => {
    release();
    try {
      tidy();
    } finally {
      process.kill(process.pid, signal);
    }
  };
  for (const signal of signals) process.on(signal, interrupt);
  return release;
}

/** A signal is heard only in a whole turn of the event loop, and this one may be nearly over. */
export function hearSignals(): Promise<void> {
  return rest().then(rest);
}

/** Makes a command that is interrupted end its task first, so that no draft is left behind. */
export function* tidyOnSignal(search: Search, work: () => Task): Task {
  const task = work();
  if (search.form !== "command") return yield* task;
  const release = onInterrupt(() => task.return());
  try {
    yield* task;
    yield hearSignals();
  } finally {
    release();
  }
}
