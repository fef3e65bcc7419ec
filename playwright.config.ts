import { defineConfig } from "@playwright/test";

export default defineConfig<object, { appFolder: string }>({
  globalSetup: "./e2e/global-setup.ts",
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  use: {
    actionTimeout: 20_000,
    screenshot: "only-on-failure",
    launchOptions: { executablePath: process.env.TEST_BROWSER },
  },
  // A build is made only if a chosen test depends on it.
  projects: [
    {
      name: "lanyard",
      testMatch: ["e2e/lanyard/**/*.spec.ts", "lib/**/*.spec.ts"],
      use: { appFolder: "e2e/site" },
      dependencies: ["site build"],
    },
    { name: "starter", testDir: "e2e", testMatch: /e2e[\\/][^\\/]+\.spec\.ts$/, dependencies: ["starter build"] },
    { name: "site build", testDir: "e2e", testMatch: "builds.ts", grep: /test site/, default: false },
    { name: "starter build", testDir: "e2e", testMatch: "builds.ts", grep: /the starter/, default: false },
  ],
});
