import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { ownerAliases } from "./lib/next/project";

const root = fileURLToPath(new URL("./", import.meta.url));

export default defineConfig({
  envDir: false,
  resolve: { alias: { ...ownerAliases(root), "@/": root, lanyard: `${root}lib` } },
  test: {
    include: ["{app,lib,tools}/**/*.test.ts"],
    globalSetup: "lib/testing/global-setup.ts",
    setupFiles: ["tools/testing/start-afresh.ts", "lib/testing/setup.ts"],
    sequence: { setupFiles: "list" },
    isolate: false,
    maxWorkers: 2,
    testTimeout: 60_000,
    hookTimeout: 120_000,
    teardownTimeout: 60_000,
    expect: { poll: { timeout: 20_000 } },
    // These import "next/server" and the like without an extension, which only a bundler resolves.
    server: { deps: { inline: ["next-auth", "next-intl"] } },
  },
});
