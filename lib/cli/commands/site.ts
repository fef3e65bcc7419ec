import { Command } from "commander";
import { appUrl } from "@/lib/http/urls";
import { appAddress } from "@/lib/platform/config/values";
import { assignDatabase, describeCopy } from "@/lib/platform/db/site";

export const site = new Command("site").description("say which site the database belongs to");

site
  .command("moved")
  .description("the site now lives at AUTH_URL, and no longer runs at its old URL")
  .action(async () => {
    await assignDatabase(appUrl());
    console.log(`The database belongs to ${appUrl()}. A worker or the cron route now takes up all that was held.`);
  });

site
  .command("copied-from")
  .description("the database is a copy of another site's")
  .argument("<url>", "that site's AUTH_URL")
  .action(async (given: string) => {
    const { data, error } = appAddress.safeParse(given);
    if (error) throw new Error(`The URL ${error.issues[0]?.message}`);
    const url = data.origin + data.basePath;
    if (url === appUrl()) throw new Error(`${url} is this site's AUTH_URL. Give the copy one of its own.`);
    await assignDatabase(url);
    console.log(describeCopy(url));
  });
