import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";

test("SIGTERM to `npm run worker` reaches the worker", async () => {
  const npm = spawn("npm", ["run", "worker"], { detached: true, env: { ...process.env, LOG_LEVEL: "info" } });
  let output = "";
  npm.stdout.on("data", (text) => {
    output += text;
  });
  // The output stays open for as long as the worker lives.
  onTestFinished(() => {
    if (!npm.stdout.closed) process.kill(-Number(npm.pid), "SIGKILL");
  });

  await expect.poll(() => output, { timeout: 40_000 }).toContain("The worker has started");
  npm.kill("SIGTERM");
  // npm has waited for the worker, and passes on its code.
  expect(await once(npm, "close")).toEqual([0, null]);
  expect(output).toContain("The worker is stopping");
});
