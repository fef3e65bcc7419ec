import { Command } from "commander";
import { readChoices } from "@/lib/next/choices";
import { ejectPage, listAsOwn } from "../eject-page";
import { edit } from "../project-files";

export const eject = new Command("eject")
  .description("copy one of Lanyard's pages into your app, to change it")
  .argument("<path>", "such as /security, without your pathPrefix")
  .action(async (path: string) => {
    const choices = await readChoices(".");
    ejectPage(".", path, choices);
    if (choices.ownPages.includes(path)) return;
    edit("lanyard.config.ts", (text) => listAsOwn(text, path), ": ownPages");
    if (!(await readChoices(".")).ownPages.includes(path)) {
      console.log(`Now add "${path}" to ownPages in lanyard.config.ts. The app does not build until you do.`);
    }
  });
