import { perProcess } from "@/lib/platform/config/per-process";

const queues = perProcess("directory-turns", () => new Map<string, { last: Promise<unknown>; length: number }>());

export const waitingFor = (organizationId: string) => queues.get(organizationId)?.length ?? 0;

/**
 * Runs a directory's work one piece at a time. Requests that waited for the organization's lock instead would each hold
 * a connection to the database, and a first sync would leave none for the rest of the site.
 */
export async function inTurn<Value>(organizationId: string, work: () => Promise<Value>): Promise<Value> {
  const queue = queues.get(organizationId) ?? { last: Promise.resolve(), length: 0 };
  queues.set(organizationId, queue);
  queue.length++;
  const done = queue.last.then(work);
  queue.last = done.catch(() => {});
  try {
    return await done;
  } finally {
    if (--queue.length === 0) queues.delete(organizationId);
  }
}
