import type { Job } from "./job";

/** Jobs of one name would take each other's runs. */
export function listJobs(...jobs: Job[]): Job[] {
  const twin = jobs.find((job, index) => jobs.findIndex(({ name }) => name === job.name) !== index);
  if (twin) throw new Error(`Two jobs are named ${twin.name}. Rename one.`);
  return jobs;
}
