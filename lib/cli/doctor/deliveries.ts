import { countFailures } from "@/lib/jobs/events/failures";
import { type Finding, warning } from "./finding";

export async function checkDeliveries(): Promise<Finding[]> {
  const { retrying, givenUp, overdue } = await countFailures();
  const texts = [
    retrying && `Events and notices that failed and will be tried again: ${retrying}. Run \`lanyard events list\`.`,
    givenUp && `Events and notices that were given up: ${givenUp}. Mend the cause, and run \`lanyard events retry\`.`,
    overdue && `Events and notices that are overdue: ${overdue}. Start a worker, or call the cron route more often.`,
  ];
  return texts.flatMap((text) => (text ? warning(text) : []));
}
