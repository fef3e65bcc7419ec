import { findStoppage } from "@/lib/jobs/health";
import { describeCopy, findOriginal } from "@/lib/platform/db/site";
import { type Finding, fault, warning } from "./finding";

export async function checkBackground(): Promise<Finding[]> {
  const [original, stoppage] = await Promise.all([findOriginal(), findStoppage()]);
  const copy = original ? [warning(describeCopy(original))] : [];
  if (!stoppage) return copy;
  const { since, staleAccounts } = stoppage;
  const text = `No job has run since ${since.toISOString()}. Start a worker, or have a scheduler call the cron route.`;
  return [...copy, staleAccounts ? fault(`${text} Accounts whose claims are stale: ${staleAccounts}.`) : warning(text)];
}
