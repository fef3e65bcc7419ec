import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { devSettingsFile } from "@/lib/platform/config/env-file";

/** A path in the folder where `npm run dev` keeps what outlives it. */
export function statePath(name: string) {
  mkdirSync(".lanyard", { recursive: true, mode: 0o700 });
  writeFileSync(".lanyard/.gitignore", "*\n"); // It holds secrets, whatever the project ignores.
  return join(".lanyard", name);
}

/** Makes sure that this is the folder's only run, since two would ruin the embedded database. Returns the release. */
export function lockState() {
  const file = statePath("pid");
  if (existsSync(file)) {
    const pid = Number(readFileSync(file, "utf8"));
    if (pid !== process.pid && isRunning(pid)) {
      throw new Error(`\`npm run dev\` already runs here, as process ${pid}. If that is not so, delete ${file}.`);
    }
    rmSync(file);
  }
  writeFileSync(file, String(process.pid), { flag: "wx" });
  return () => {
    for (const path of [devSettingsFile, file]) rmSync(path, { force: true });
  };
}

/** A secret that is made once, so that sessions and sealed tokens survive a restart. */
export function keptSecret(name: string) {
  const file = statePath(name);
  if (!existsSync(file)) writeFileSync(file, randomBytes(32).toString("base64url"), { mode: 0o600 });
  return readFileSync(file, "utf8");
}

/** Lets commands in another terminal find this run's database and providers. */
export function shareSettings(settings: Record<string, string>) {
  writeFileSync(devSettingsFile, JSON.stringify(settings, null, 2), { mode: 0o600 });
}

function isRunning(pid: number) {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch {
    return false;
  }
}
