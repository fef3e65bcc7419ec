import { Command } from "commander";
import { settings } from "@/lib/platform/config/settings";
import { appOrigin } from "@/lib/platform/config/values";
import { assignDatabase, describeCopy } from "@/lib/platform/db/site";

export const site = new Command("site").description("say which site the database belongs to");

site
  .command("moved")
  .description("the site now lives at AUTH_URL, and no longer runs at its old URL")
  .action(async () => {
    const { AUTH_URL } = settings();
    await assignDatabase(AUTH_URL);
    console.log(`The database belongs to ${AUTH_URL}. A worker or the cron route now takes up all that was held.`);
  });

site
  .command("copied-from")
  .description("the database is a copy of another site's")
  .argument("<url>", "that site's AUTH_URL")
  .action(async (given: string) => {
    const { data: url, error } = appOrigin.safeParse(given);
    if (error) throw new Error(`The URL ${error.issues[0]?.message}`);
    if (url === settings().AUTH_URL) throw new Error(`${url} is this site's AUTH_URL. Give the copy one of its own.`);
    await assignDatabase(url);
    console.log(describeCopy(url));
  });
