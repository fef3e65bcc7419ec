import { beforeEach } from "vitest";
import type { EventOf } from "@/lib/jobs/events/types";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useConfig } from "@/lib/testing/world";
import type { signInForGrant } from "./grants";

type Grant = Awaited<ReturnType<typeof signInForGrant>>;

export const untouched = { signedIn: true, dead: false };

/** Posts to a provider's event endpoint, and waits for all that follows from it. */
export async function postEvent(path: string, body: BodyInit, headers: Record<string, string> = {}) {
  const response = await new TestBrowser().fetch(`/api/auth/events/${path}`, { method: "POST", body, headers });
  await finishBackgroundWork();
  return response;
}

export async function stateOfGrant({ browser, row }: Grant) {
  return { signedIn: (await browser.session()) !== null, dead: (await row()).deadAt !== null };
}

/** The types of the audit events that a user's security events have left. */
export async function auditedFor({ userId }: Grant) {
  const where = { userId, type: { startsWith: "provider_event" } };
  return (await db().auditEvent.findMany({ where, orderBy: { id: "asc" } })).map(({ type }) => type);
}

/** At the top of a file: the `providerEvent` events that have reached the owner during each test. */
export function useOwnersEvents() {
  const seen: EventOf<"providerEvent">[] = [];
  beforeEach(() => {
    seen.length = 0;
    useConfig({ events: { providerEvent: (event) => seen.push(event) } });
  });
  return seen;
}
