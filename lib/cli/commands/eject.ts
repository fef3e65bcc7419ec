import { relative } from "node:path";
import { Command } from "commander";
import { readChoices } from "@/lib/next/choices";
import { ejectPage } from "../eject-page";

export const eject = new Command("eject")
  .description("copy one of Lanyard's pages into your app, to change it")
  .argument("<path>", "such as /security, without your pathPrefix")
  .action(async (path: string) => {
    const file = ejectPage(".", path, await readChoices("."));
    console.log(`Wrote ${relative(".", file)}\n\nNow add "${path}" to ownPages in lanyard.config.ts.`);
  });
