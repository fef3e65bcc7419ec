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
    // As under Node, a script that throws ends, whatever it has left open.
    await import(pathToFileURL(file).href).catch((error) => {
      console.error(error);
      process.exit(1);
    });
  });
