// lanyard/testing, for Playwright's tests and for the configuration of both runners. Vitest's tests get for-vitest.ts.
// A configuration imports this before the owner's files can be reached, so nothing here loads the engine until it runs.
export { playwrightConfig, vitestConfig } from "./configs";
export { expect, test } from "./fixtures";
export * from "./shared";
export * from "./steps";
