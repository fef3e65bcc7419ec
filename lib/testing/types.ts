// lanyard/testing as TypeScript sees it.
export * from "./for-vitest";
export * from "./index";
