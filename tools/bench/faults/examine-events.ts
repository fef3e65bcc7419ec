import { setTimeout as sleep } from "node:timers/promises";
import { query } from "@/lib/platform/db/query";
import { listMails } from "@/lib/testing/mail";
import type { Site } from "./site";

/** A killed process's lease lapses within this, and so do the pauses after a few failures. */
const PATIENCE_MS = 120_000;

// The audit log is written in the same transactions, so it says which changes committed.
const committedStatement = `
  SELECT u.id, u.email,
    count(*) FILTER (WHERE type = 'signed_up')::int AS "userCreated",
    count(*) FILTER (WHERE type IN ('signed_up', 'linked'))::int AS "accountLinked",
    count(*) FILTER (WHERE type = 'signed_in')::int AS "signedIn",
    count(*) FILTER (WHERE type = 'linked')::int AS links
  FROM "User" u JOIN "AuditEvent" e ON e."userId" = u.id GROUP BY u.id`;

const names = ["userCreated", "accountLinked", "signedIn"] as const;

type Committed = { id: string; email: string } & Record<(typeof names)[number] | "links", number>;

/** Waits for the outbox to empty, and compares what was delivered with what was committed. */
export async function examineEvents({ settings, services: { receiver, inbox } }: Site) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(500)) {
    if ((await query(settings.DATABASE_URL, `SELECT FROM "Delivery" LIMIT 1`)).length === 0) break;
  }
  const users = await query<Committed>(settings.DATABASE_URL, committedStatement);
  const events = [...receiver.events.values()];
  const strangers = events.filter(({ userId }) => !users.some(({ id }) => id === userId));
  const invented = strangers.map(({ name, userId }) => `${name} came for ${userId}, who is no user.`);
  const lost: string[] = [];
  const disordered: string[] = [];

  for (const user of users) {
    const own = events.filter(({ userId }) => userId === user.id);
    if (own[0] && own[0].name !== "userCreated") disordered.push(`${own[0].name} came first for ${user.email}.`);
    for (const name of names) {
      const count = own.filter((event) => event.name === name).length;
      const text = `${user.email} had ${count} of ${user[name]} ${name}.`;
      if (count !== user[name]) (count < user[name] ? lost : invented).push(text);
    }
    // A mail has no id, and may come twice.
    const notices = (await listMails(inbox, user.email)).filter(({ subject }) => subject.includes("was linked"));
    if (notices.length < user.links) lost.push(`${user.email} was not told of a link.`);
    if (notices.length > 0 && user.links === 0) invented.push(`${user.email} was told of a link that is not there.`);
  }
  return {
    checked: { "events checked": events.length, "notices checked": users.reduce((sum, { links }) => sum + links, 0) },
    broken: {
      "events and notices lost": lost,
      "events and notices for a change that rolled back": invented,
      "events that overtook userCreated": disordered,
    },
  };
}
