import { type Result, refusalUrl } from "@/lib/http/refusal";
import { shownOnce } from "@/lib/http/show-once";
import type { Visit } from "@/lib/http/visit";
import type { NewKey } from "./create";

const newKey = shownOnce<NewKey>("new-key");

export const { withTicket } = newKey;

/** The URL of the page that then shows the key, or the refusal. */
export function handOver(result: Result<NewKey>, page: string, sessionId: string, visit: Visit): string {
  if (!result.ok) return refusalUrl(page, result);
  newKey.hold(visit, sessionId, { id: result.id, key: result.key });
  return page;
}

/** The key that this session has just made, if it is among `listed` and has not been shown. */
export async function takeNewKey(visit: Visit, sessionId: string, listed: { id: string }[]): Promise<string | null> {
  return (await newKey.take(visit, sessionId, (held) => listed.some(({ id }) => id === held.id)))?.key ?? null;
}
