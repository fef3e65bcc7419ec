import { Command } from "commander";
import { orThrow, printJson } from "@/lib/cli/shared";
import { type Credentials, createClient, listClients, removeClient, renewSecret, updateClient } from "./clients";

const by = { actor: "cli" };

function print({ clientId, clientSecret }: Credentials): void {
  printJson({ clientId, clientSecret });
  if (clientSecret) console.error("Copy the secret now. Only its hash is stored, so it cannot be shown again.");
}

export const client = new Command("client").description("look after the apps that may ask users for access");

client
  .command("create")
  .description("register an app of your own, and print its id and secret as JSON")
  .argument("<name>", "what users see")
  .option("--redirect-uri <uris...>", "where users are sent back to")
  .option("--confidential", "it runs on a server, and gets a secret")
  .option("--device", "it may use the device flow")
  .option("--skip-consent", "do not ask users to allow it, except in the device flow")
  .option("--scope <scopes...>", "all that it may ask for (default: any)")
  .action(async (name: string, { redirectUri, scope, ...switches }) =>
    print(orThrow(await createClient({ name, redirectUris: redirectUri, scopes: scope, ...switches }, by))),
  );

client
  .command("edit")
  .description("change an app of your own, which keeps its id, its secret and its users")
  .argument("<id>")
  .option("--name <name>", "what users see")
  .option("--redirect-uri <uris...>", "these replace all of its redirect URIs")
  .option("--scope <scopes...>", 'all that it may ask for, or "" for any')
  .option("--device", "it may use the device flow")
  .option("--no-device", "it may not")
  .option("--skip-consent", "do not ask users to allow it, except in the device flow")
  .option("--no-skip-consent", "ask them")
  .action(async (id: string, { redirectUri, scope, ...others }) => {
    const changes = { ...others, ...(redirectUri && { redirectUris: redirectUri }), ...(scope && { scopes: scope }) };
    if (Object.keys(changes).length === 0)
      throw new Error("Say what to change. `lanyard client edit --help` lists it.");
    orThrow(await updateClient(id, changes, by));
    console.log("The app is changed.");
  });

client
  .command("list")
  .description("print your apps, and the 50 others that have the most users, as JSON")
  .action(async () => printJson(await listClients()));

client
  .command("new-secret")
  .description("replace an app's secret, and print the new one")
  .argument("<id>")
  .action(async (id: string) => print(orThrow(await renewSecret(id, by))));

client
  .command("remove")
  .description("remove an app, and end all of its tokens")
  .argument("<id>")
  .action(async (id: string) => {
    orThrow(await removeClient(id, by));
    console.log("The app is removed.");
  });
