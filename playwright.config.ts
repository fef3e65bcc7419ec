import type { Project } from "@playwright/test";
import { playwrightConfig } from "lanyard/testing";

const projects: Project[] = [
  {
    name: "lanyard",
    testMatch: ["e2e/lanyard/**/*.spec.ts", "lib/**/*.spec.ts"],
    use: { appFolder: "e2e/site" },
    dependencies: ["site build"],
  },
  { name: "site build", testDir: "e2e/lanyard", testMatch: "site-build.ts", default: false },
];

export default playwrightConfig({ projects });
