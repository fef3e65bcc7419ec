import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";

/** What lanyard.config.ts says about the pages that an app gets. */
export type Choices = { features: string[]; pathPrefix: string; ownPages: string[] };

const beside = (path: string) => new URL(path, import.meta.url);

/** In a process of its own, since that file may import anything of the project's, and may change under `next dev`. */
export function readChoices(root: string): Promise<Choices> {
  const execArgv = ["--import", beside("../cli/register.js").href];
  const child = fork(fileURLToPath(beside("send-choices.js")), { cwd: root, execArgv });
  return new Promise((resolve, reject) => {
    child.on("message", (choices) => resolve(choices as Choices));
    child.on("close", () => reject(new Error("lanyard.config.ts could not be loaded. The reason is above.")));
  });
}
