import { Argument, Command, InvalidArgumentError } from "commander";
import { parseJson } from "@/lib/http/json";
import { allJobs } from "@/lib/jobs/all-jobs";
import { enqueueUntyped } from "@/lib/jobs/queue/enqueue";
import { runNext } from "@/lib/jobs/queue/run";
import { drain } from "@/lib/jobs/queue/worker";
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
      // Through the queue, so that it never runs beside a worker's run of the same job.
      await enqueueUntyped(job, payload);
      // Other payloads may be ahead of this one, and a shared run leaves its parts behind it.
      const outcome = await (job.payload || job.shared ? drain : runNext)(job, new AbortController().signal);
      await finishBackgroundWork();
      if (outcome === "failed") throw new Error(`${name} failed. The cause is in the log above.`);
      console.log(outcome === "done" ? `${name} is done.` : `${name} is in the queue, for a worker to finish.`);
    }
  });
