import { Command } from "commander";
import { printJson } from "@/lib/cli/shared";
import { discardFailure, listFailures, retryFailures } from "@/lib/jobs/events/failures";

export const events = new Command("events").description("look after events and notices that could not be delivered");

const unknown = (id: string) => new Error(`No failed delivery has the id "${id}". \`lanyard events list\` shows them.`);

events
  .command("list")
  .description("print the oldest 100 failed deliveries, as JSON")
  .action(async () => printJson(await listFailures(100)));

events
  .command("retry")
  .description("try failed deliveries now, also those that were given up")
  .argument("[id]", "only this delivery")
  .action(async (id?: string) => {
    const { found, left } = await retryFailures(id);
    if (id !== undefined && found === 0) throw unknown(id);
    if (left > 0) throw new Error(`Delivered ${found - left} of ${found}. \`lanyard events list\` shows the rest.`);
    console.log(found > 0 ? `Delivered ${found} of ${found}.` : "No delivery has failed.");
  });

events
  .command("discard")
  .description("drop a failed delivery for good")
  .argument("<id>")
  .action(async (id: string) => {
    if (!(await discardFailure(id))) throw unknown(id);
    console.log("The delivery is discarded.");
  });
