import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { perProcess } from "@/lib/platform/config/per-process";
import { log } from "@/lib/platform/log/log";
import type { ErrorCode } from "@/lib/texts";
import { defineWorkQueue } from "./work-queue";

const DEADLINE_MS = 15_000;
const IDLE_MS = 5 * 60_000;

const queue = defineWorkQueue({ name: "password strength checks", concurrency: 1, places: 16 });
const thread = perProcess("strength-thread", (): { worker?: Worker; idle?: NodeJS.Timeout } => ({}));

/** `findWeakness` in a worker thread. It throws a `BusyError` if too many checks are waiting. */
export function checkStrength(password: string, knownWords: string[], userId?: string): Promise<ErrorCode | undefined> {
  const ask = () => askThread({ password, knownWords });
  const askAgain = (cause: unknown) => {
    log.warn({ cause }, "The thread that checks new passwords failed, so another is started");
    return ask();
  };
  return queue.admit(userId, () => queue.run(() => ask().catch(askAgain)));
}

async function askThread(question: object): Promise<ErrorCode | undefined> {
  clearTimeout(thread.idle);
  thread.worker ??= startThread();
  const { worker } = thread;
  const ended = new AbortController();
  const onExit = () => ended.abort(new Error("The thread ended, or took too long."));
  // This timer also keeps the process alive until the answer comes.
  const deadline = setTimeout(onExit, DEADLINE_MS);
  worker.once("exit", onExit).postMessage(question);
  try {
    const [weakness] = await once(worker, "message", { signal: ended.signal });
    // The dictionaries take tens of megabytes, which an idle process gets back.
    thread.idle = setTimeout(stopThread, IDLE_MS, worker).unref();
    return weakness;
  } catch (error) {
    stopThread(worker);
    throw error;
  } finally {
    clearTimeout(deadline);
    worker.off("exit", onExit);
  }
}

function startThread(): Worker {
  // In this form, Next.js bundles the file and traces it for Vercel.
  const worker = new Worker(new URL("./strength-thread.js", import.meta.url), {
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 4 },
  });
  worker.on("error", () => stopThread(worker)).on("exit", () => stopThread(worker));
  worker.unref();
  return worker;
}

function stopThread(worker: Worker): void {
  if (thread.worker === worker) thread.worker = undefined;
  void worker.terminate();
}
