import { Command } from "commander";
import { sharedClient } from "@/lib/next/project";
import { syncModels } from "../sync-models";

export const sync = new Command("sync").description("copy Lanyard's models and migrations into prisma/").action(() => {
  if (!sharedClient(".")) {
    throw new Error("This project keeps Lanyard's tables apart, so it has nothing to copy. Run `lanyard migrate`.");
  }
  const written = syncModels(".");
  if (written.length === 0) return console.log("prisma/ is up to date.");
  console.log(`${written.map((path) => `Wrote ${path}`).join("\n")}\n\nCommit these, and run \`npm run migrate\`.`);
});
