import { resolve } from "node:path";
import { vitestConfig } from "./lib/testing/configs";

const { test, ...config } = vitestConfig({ include: ["{app,lib,tools}/**/*.test.ts"], isolate: false });

export default {
  ...config,
  resolve: { alias: { ...config.resolve?.alias, lanyard: resolve("lib") } },
  test: { ...test, setupFiles: ["tools/testing/start-afresh.ts", "lib/testing/setup.ts"] },
};
