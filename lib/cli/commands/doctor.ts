import { Command } from "commander";
import { proxyGlobalFetch } from "@/lib/platform/config/outbound-proxy";
import { examine } from "../doctor/examine";

export const doctor = new Command("doctor")
  .description("check the settings, the database, mail and each provider")
  .action(async () => {
    await proxyGlobalFetch();
    const sections = await examine();
    for (const { title, findings } of sections) {
      console.log(title);
      for (const { level, text } of findings) console.log(`  ${level.padEnd(7)}  ${text}`);
    }
    const faults = sections.flatMap(({ findings }) => findings).filter(({ level }) => level === "fault").length;
    if (faults > 0) throw new Error(`\nFound ${faults} ${faults === 1 ? "fault" : "faults"}.`);
    console.log("\nFound no fault.");
  });
