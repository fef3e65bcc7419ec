import { Command } from "commander";
import { printJson } from "@/lib/cli/shared";
import { createServiceKey, listServiceKeys, revokeServiceKey } from "@/lib/tokens/service-keys";

export const key = new Command("key").description("look after the keys with which other services get users' tokens");

key
  .command("create")
  .description("make a key, and print it this once")
  .argument("<name>", "what the audit log calls it")
  .requiredOption("--provider <ids...>", "the providers whose grants it opens")
  .action(async (name: string, { provider }: { provider: string[] }) => {
    const ids = provider.flatMap((each) => each.split(","));
    console.log(await createServiceKey(name, ids));
    console.error("Copy the key now. Only its hash is stored, so it cannot be shown again.");
  });

key
  .command("list")
  .description("print the keys' names and providers, as JSON")
  .action(async () => printJson(await listServiceKeys()));

key
  .command("revoke")
  .description("refuse a key from the next request on")
  .argument("<name>", "its name or id")
  .action(async (name: string) => {
    if (!(await revokeServiceKey(name))) throw new Error("No key has that name. `lanyard key list` shows them.");
    console.log("The key is revoked.");
  });
