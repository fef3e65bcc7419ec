// The commands for development. Each loads its code only once the packages and the client that it imports are there.
import { Command } from "commander";
import { generateClient } from "@/lib/dev/client";
import { localServices, requirePackages, testTools } from "@/lib/dev/packages";

export const dev = new Command("dev")
  .description("run the app with a database, an inbox and local providers")
  .option("-p, --port <port>", "the app's port")
  .argument("[arguments...]", "for next dev")
  .allowUnknownOption()
  .action(async (nextArguments: string[], { port }: { port?: string }) => {
    if (port) process.env.PORT = port;
    requirePackages(localServices);
    await generateClient();
    await (await import("@/lib/dev/start")).start(nextArguments);
  });

export const test = new Command("test")
  .description("run Vitest, then Playwright against a production build")
  .argument("[filters...]", "parts of the paths of the files to run")
  .showHelpAfterError("For options, run `npx vitest` or `npx playwright test`.")
  .action(async (filters: string[]) => {
    requirePackages([...localServices, ...testTools]);
    await generateClient();
    await (await import("@/lib/dev/test")).runTests(filters);
  });

export const newMigration = new Command("migrate:new")
  .description("write the migration that leads to prisma/schema")
  .argument("[name...]", "such as add_notes")
  .action(async (words: string[]) => {
    requirePackages(localServices);
    await (await import("@/lib/dev/new-migration")).writeMigration(words.join("_") || "change");
  });
