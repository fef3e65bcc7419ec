import { resolve } from "node:path";
import { vitestConfig } from "./lib/testing/configs";

const { test, ...config } = vitestConfig({
  include: ["{app,lib,tools}/**/*.test.ts", "!tools/real-programs/**"],
  isolate: false,
});

// The starter's configuration is there to be changed, so the tests have their own.
const own = { "#owner/lanyard.config": resolve("e2e/site/lanyard.config.ts"), lanyard: resolve("lib") };

export default {
  ...config,
  resolve: { alias: { ...config.resolve?.alias, ...own } },
  test: { ...test, setupFiles: ["tools/testing/start-afresh.ts", "lib/testing/setup.ts"] },
};
