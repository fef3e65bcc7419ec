// lanyard/testing in Vitest, whose `expect` cannot share a process with Playwright's.
export { GitHubStandIn } from "@/lib/dev/stand-ins/github";
export { signedInBrowser, signInAs, TestBrowser } from "./browser-session";
export { TestPasskey } from "./passkey";
export * from "./shared";
export { useConfig, useInbox, useSettings, useStandIn } from "./world";
