import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { createTestDatabase } from "@/lib/testing/database";

/** The last step of a deploy on Vercel. */
function deploy(VERCEL_ENV: string, keys: string[], DATABASE_URL: string, DIRECT_URL = DATABASE_URL, more = {}) {
  const AUTH_TOKEN_KEYS = keys.map((key) => key.padEnd(32, "-")).join();
  const env = { ...process.env, VERCEL: "1", VERCEL_ENV, AUTH_TOKEN_KEYS, DATABASE_URL, DIRECT_URL, ...more };
  return promisify(execFile)(process.execPath, ["lib/cli/lanyard.js", "migrate"], { env });
}

test("a preview deploys on a branch with its own key, and never on production's database or keys", async () => {
  const production = await createTestDatabase();
  onTestFinished(production.stop);
  await deploy("production", ["new", "old"], production.url);
  const branch = await production.copy();
  onTestFinished(branch.stop);

  await expect(deploy("preview", ["own"], production.url, branch.url)).rejects.toThrow("production's database");
  await expect(deploy("preview", ["own"], branch.url, production.url)).rejects.toThrow("production's database");
  await expect(deploy("preview", ["own", "old"], branch.url)).rejects.toThrow("its own AUTH_TOKEN_KEYS");
  await deploy("preview", ["own"], branch.url);
});

test("a shorter domain does not move the site by itself", async () => {
  const { url, stop } = await createTestDatabase();
  onTestFinished(stop);
  const withDomain = (VERCEL_PROJECT_PRODUCTION_URL: string, AUTH_URL = "") =>
    deploy("production", ["key"], url, url, { VERCEL_PROJECT_PRODUCTION_URL, AUTH_URL });
  await withDomain("my-app.example.com");
  await expect(withDomain("a.example")).rejects.toThrow("AUTH_URL=https://my-app.example.com");
  expect((await withDomain("a.example", "https://my-app.example.com")).stdout).toContain("belongs to https://my-app");
});
