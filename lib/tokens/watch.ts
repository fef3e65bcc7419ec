import { AsyncLocalStorage } from "node:async_hooks";
import { apartFromRequest } from "@/lib/http/current-request";
import { inBackground } from "@/lib/platform/background";
import { perProcess } from "@/lib/platform/config/per-process";

// When a process looks for interrupted refreshes. The code for that is loaded later, to keep it out of a cold start.

const LOOK_MS = 2_000;

const watch = perProcess("watch of refreshes", () => ({ hasTimer: false, nextLook: 0 }));

/** A timer would otherwise run for ever as a part of the request that happened to start it. */
const outsideRequest = AsyncLocalStorage.snapshot();

function look(): void {
  const retried = import("./retry-interrupted").then(({ retryInterrupted }) => apartFromRequest(retryInterrupted));
  inBackground("Retrying interrupted refreshes", retried);
}

/** Call this wherever Lanyard is used. It acts only in a Next.js server: a build or a command must be free to exit. */
export function watchRefreshes(): void {
  if (watch.hasTimer || process.env.NEXT_RUNTIME !== "nodejs") return;
  if (process.env.NEXT_PHASE === "phase-production-build") return;
  if (!process.env.VERCEL) {
    const stop = new AbortController();
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());
    outsideRequest(() => retryUntil(stop.signal));
  } else if (Date.now() >= watch.nextLook) {
    // Vercel could suspend a timer's refresh halfway. It stays for one that a request has begun.
    watch.nextLook = Date.now() + LOOK_MS;
    look();
  }
}

export function retryUntil(stop: AbortSignal): void {
  watch.hasTimer = true;
  if (stop.aborted) return;
  const timer = setInterval(look, LOOK_MS).unref();
  stop.addEventListener("abort", () => clearInterval(timer));
}
