// lanyard/testing in Vitest, whose `expect` cannot share a process with Playwright's.
export { startStandIn } from "@/lib/dev/stand-ins/generic";
export { GitHubStandIn } from "@/lib/dev/stand-ins/github";
export { makePerson, type Person } from "@/lib/dev/stand-ins/person";
export { signedInBrowser, signInAs, TestBrowser } from "./browser-session";
export { TestPasskey } from "./passkey";
export * from "./shared";
export { useConfig, useInbox, useSettings, useStandIn } from "./world";
