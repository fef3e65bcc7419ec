import { pathToFileURL } from "node:url";
import { Command } from "commander";
import { proxyGlobalFetch } from "@/lib/platform/config/outbound-proxy";

export const run = new Command("run")
  .description("run a script of yours that imports lanyard")
  .argument("<file>")
  .argument("[arguments...]", "for the script's process.argv")
  .allowUnknownOption()
  .action(async (file: string) => {
    process.argv.splice(1, 2);
    await proxyGlobalFetch();
    await import(pathToFileURL(file).href);
  });
