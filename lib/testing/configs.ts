// Vitest compiles this file with its configuration, which rules out "@/".
import { register } from "node:module";
import { basename, dirname, extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { PlaywrightTestConfig } from "@playwright/test";
import type { ViteUserConfig } from "vitest/config";
import { appFolder, ownerAliases } from "../next/project";

/** A module of this folder, compiled or not. */
const beside = (name: string) => fileURLToPath(new URL(name + extname(import.meta.url), import.meta.url));

/** Runs each `*.test.ts` on an empty database of its own. */
export function vitestConfig(test: ViteUserConfig["test"] = {}): ViteUserConfig {
  const aliases = { "lanyard/testing": beside("for-vitest"), "@/": join(dirname(appFolder(".")), "/") };
  return {
    envDir: false,
    resolve: { alias: { ...ownerAliases("."), ...aliases } },
    test: {
      include: ["**/*.test.{ts,tsx}"],
      exclude: ["**/node_modules/**", ".*/**"],
      maxWorkers: 2,
      testTimeout: 60_000,
      hookTimeout: 120_000,
      teardownTimeout: 60_000,
      expect: { poll: { timeout: 20_000 } },
      // Node would not know the aliases, nor "next/server" and the like without an extension.
      server: { deps: { inline: ["lanyard", "next-auth"] } },
      ...test,
      globalSetup: [beside("global-setup"), test.globalSetup ?? []].flat(),
      setupFiles: [beside("setup"), test.setupFiles ?? []].flat(),
      sequence: { setupFiles: "list", ...test.sequence },
    },
  };
}

/** Runs the access check, and each `*.spec.ts` in e2e/ and features/, against a production build. */
export function playwrightConfig(changes: PlaywrightTestConfig = {}): PlaywrightTestConfig {
  // Each of Playwright's processes reads the configuration before any test.
  register("../cli/hooks.js", import.meta.url, { data: ownerAliases(".") });
  const shipped = (name: string) => ({ testDir: dirname(beside(name)), testMatch: basename(beside(name)) });
  const specs = ["e2e", "features"].map((folder) => resolve(folder, "**/*.spec.{ts,mts}"));
  return {
    forbidOnly: Boolean(process.env.CI),
    reporter: "list",
    workers: 2,
    timeout: 90_000,
    expect: { timeout: 15_000 },
    ...changes,
    globalSetup: [beside("browser"), changes.globalSetup ?? []].flat(),
    use: {
      actionTimeout: 20_000,
      screenshot: "only-on-failure",
      ...changes.use,
      launchOptions: { executablePath: process.env.TEST_BROWSER, ...changes.use?.launchOptions },
    },
    projects: [
      ...(changes.projects ?? [{ name: "product", testMatch: specs, dependencies: ["build"] }]),
      { name: "access", ...shipped("access/product"), dependencies: ["build"] },
      // It runs only if a chosen test depends on it.
      { name: "build", ...shipped("product-build"), default: false },
    ],
  };
}
