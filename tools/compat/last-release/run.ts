import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const COMMIT = "3423fc4";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const run = promisify(execFile);

/** Runs a script of this folder in the released commit with its own packages, where `@/` means that commit's files. */
export async function runReleased(script: string, settings: Record<string, string>): Promise<string> {
  const cwd = mkdtempSync(join(tmpdir(), "lanyard-released-"));
  const env = { ...process.env, LANYARD_ENV_FILES: "off", CHECKPOINT_DISABLE: "1", LOG_LEVEL: "silent", ...settings };
  try {
    await run("git", ["archive", "--output", join(cwd, "code.tar"), COMMIT], { cwd: root });
    await run("tar", ["-xf", "code.tar"], { cwd });
    await run("npm", ["ci", "--include=dev", "--ignore-scripts", "--prefer-offline", "--no-audit"], { cwd });
    cpSync(fileURLToPath(new URL(".", import.meta.url)), join(cwd, "released"), { recursive: true });
    await run(process.execPath, ["node_modules/prisma/build/index.js", "generate"], { cwd, env });
    return (await run(process.execPath, ["--import", "tsx", `released/${script}`], { cwd, env })).stdout;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
