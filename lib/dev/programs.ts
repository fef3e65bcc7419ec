import { type ChildProcess, type StdioOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** The script behind a package's command, in a project. Node runs it itself: a signal to `npx` would not reach it. */
export function program(name: "next" | "prisma" | "vitest" | "@playwright/test", project = ".") {
  const manifest = createRequire(resolve(project, "package.json")).resolve(`${name}/package.json`);
  const [script = ""] = Object.values<string>(JSON.parse(readFileSync(manifest, "utf8")).bin);
  return resolve(manifest, "..", script);
}

export function startNode(args: string[], env = process.env, stdio: StdioOptions = ["ignore", "inherit", "inherit"]) {
  return spawn(process.execPath, args, { env, stdio });
}

/** Runs a Node program to its end, and says whether it succeeded. */
export async function runNode(args: string[], env = process.env) {
  const [code] = await once(startNode(args, env), "exit");
  return code === 0;
}

/** Asks a program to stop, and ends it if it has not within ten seconds. */
export async function stopProgram(child: ChildProcess) {
  if (hasEnded(child)) return;
  const timer = setTimeout(() => child.kill("SIGKILL"), 10_000);
  child.kill("SIGTERM");
  await once(child, "exit");
  clearTimeout(timer);
}

/** Waits until a program answers at a URL, with any status. */
export async function waitForAnswer(child: ChildProcess, url: string) {
  const signal = AbortSignal.timeout(300_000);
  while (!hasEnded(child)) {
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

function hasEnded(child: ChildProcess) {
  return child.exitCode !== null || child.signalCode !== null;
}
