import { spawn } from "node:child_process";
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
  await expect.poll(() => npm.stdout.closed).toBe(true);
  expect(output).toContain("The worker is stopping");
});
