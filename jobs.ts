import { listJobs } from "lanyard";

/** Your jobs. `npm run worker` and GET /api/cron run them beside Lanyard's and the features'. */
export const jobs = listJobs();
