import { fork } from "node:child_process";
import { unwatchFile, watchFile } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";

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

/** Tells of each edit that changes the choices. An edit with a mistake is reported, and the next one may mend it. */
export function watchChoices(root: string, current: Choices, onChange: (choices: Choices) => void): void {
  const file = join(root, "lanyard.config.ts");
  unwatchFile(file); // Next.js reads its configuration more than once.
  watchFile(file, { persistent: false, interval: 300 }, async () => {
    try {
      const choices = await readChoices(root);
      if (!isDeepStrictEqual(choices, current)) onChange(choices);
    } catch (error) {
      console.error((error as Error).message);
    }
  });
}
