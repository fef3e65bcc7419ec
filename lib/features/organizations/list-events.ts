import type { ReactNode } from "react";
import type { JsonObject } from "@/lib/platform/config/types";
import type { Translator } from "@/lib/texts";
import { describeEvent, findPeople, nameOf } from "@/lib/users/audit/describe-event";
import { findEvents } from "@/lib/users/audit/find-events";
import { targetOf } from "./audit";

const ABOUT_OUTSIDERS = ["invited", "invitation_withdrawn", "invitation_declined"];

type Options = { before?: bigint; t: Translator; show(name: string): ReactNode };

/** A page of the log in words, newest first. It has no IP addresses, and tells nothing of a person who was only invited. */
export async function listOrganizationEvents(organization: { id: string }, { before, t, show }: Options) {
  const { events, next } = await findEvents({ target: targetOf(organization), before, limit: 50 });
  const people = await findPeople(events);
  const described = events.map((event) => {
    const { organization: _, ...details } = (event.details ?? {}) as JsonObject;
    const invitee = String(details.email ?? t("auditLog.people.unknown"));
    const name = (id: string | null) =>
      ABOUT_OUTSIDERS.includes(event.type) && id === event.userId ? invitee : nameOf(id, people, t);
    return { id: event.id, at: event.at, ...describeEvent({ ...event, details }, t, (id) => show(name(id))) };
  });
  return { events: described, next };
}
