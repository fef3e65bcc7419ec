import { jobs as own } from "#owner/jobs";
import { featureJobs } from "@/lib/platform/features";
import { keepAlive } from "./keep-alive";
import { type Job, listJobs } from "./queue/job";
import { rereadClaims } from "./reread-claims";
import { retryRevocations } from "./retry-revocations";
import { sweep } from "./sweep";

/** Lanyard's jobs, the features' and those of jobs.ts, which take the place of any other of the same name. */
export async function allJobs(): Promise<Job[]> {
  const given = [keepAlive, rereadClaims, retryRevocations, sweep, ...(await featureJobs())];
  return listJobs(...given.filter((job) => !own.some(({ name }) => name === job.name)), ...own);
}
