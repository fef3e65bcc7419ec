import { type ChildProcess, type StdioOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";

/** Node runs these itself: a signal sent to `npx` or a shell would not reach them. */
export const next = "node_modules/next/dist/bin/next";
export const playwright = "node_modules/@playwright/test/cli.js";
export const prisma = "node_modules/prisma/build/index.js";
export const vitest = "node_modules/vitest/vitest.mjs";

export function startNode(args: string[], env = process.env, stdio: StdioOptions = ["ignore", "inherit", "inherit"]) {
  return spawn(process.execPath, args, { env, stdio });
}

/** Runs a Node program to its end, and says whether it succeeded. */
export async function runNode(args: string[], env = process.env) {
  const [code] = await once(startNode(args, env), "exit");
  return code === 0;
}

/** Asks a program to stop, and ends it if it has not within ten seconds. */
export async function stopProgram(program: ChildProcess) {
  if (hasEnded(program)) return;
  const timer = setTimeout(() => program.kill("SIGKILL"), 10_000);
  program.kill("SIGTERM");
  await once(program, "exit");
  clearTimeout(timer);
}

/** Waits until a program answers at a URL, with any status. */
export async function waitForAnswer(program: ChildProcess, url: string) {
  const signal = AbortSignal.timeout(300_000);
  while (!hasEnded(program)) {
    try {
      await (await fetch(url, { signal, redirect: "manual" })).arrayBuffer();
      return;
    } catch {
      if (signal.aborted) throw new Error(`${url} gave no answer in five minutes.`);
      await sleep(100);
    }
  }
  throw new Error("The app stopped before it answered.");
}

function hasEnded(program: ChildProcess) {
  return program.exitCode !== null || program.signalCode !== null;
}
