import { Argument, Command, InvalidArgumentError } from "commander";
import { parseJson } from "@/lib/http/json";
import { allJobs } from "@/lib/jobs/all-jobs";
import { runNow } from "@/lib/jobs/queue/run-now";
import { finishBackgroundWork } from "@/lib/platform/background";
import { proxyGlobalFetch } from "@/lib/platform/config/outbound-proxy";

const jobs = await allJobs();

function readPayload(text: string) {
  const payload = parseJson(text);
  if (payload === undefined) throw new InvalidArgumentError("That is not JSON.");
  return payload;
}

export const job = new Command("job")
  .description("run a job of jobs.ts or of a feature now")
  .addArgument(new Argument("<name>").choices(jobs.map(({ name }) => name)))
  .argument("[payload]", "JSON, for a job that takes a payload", readPayload)
  .action(async (name: string, payload: unknown) => {
    await proxyGlobalFetch();
    for (const job of jobs.filter((job) => job.name === name)) {
      if (payload !== undefined && !job.payload) throw new Error(`${name} takes no payload.`);
      const outcome = await runNow(job, payload, () => console.log(`A worker is running ${name}. Waiting for it.`));
      await finishBackgroundWork();
      if (outcome === "failed") throw new Error(`${name} failed. The cause is in the log above, or in the worker's.`);
      console.log(`${name} is done.`);
    }
  });
