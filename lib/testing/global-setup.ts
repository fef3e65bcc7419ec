import type { TestProject } from "vitest/node";
import type { Inbox } from "@/lib/dev/inbox";
import { localServices, requirePackages } from "@/lib/dev/packages";
import { createTestDatabase } from "./database";

/** Gives each of Vitest's workers a migrated database and an inbox, and removes them after the run. */
export default async function setup(project: TestProject) {
  requirePackages(localServices);
  // The inbox takes over a second to import. Here that happens once, while the migrations run.
  const [first, { startInbox }] = await Promise.all([createTestDatabase(), import("@/lib/dev/inbox")]);
  const databases = [first];
  while (databases.length < project.config.maxWorkers) databases.push(await first.copy());

  const inboxes: Inbox[] = [];
  const workers = [];
  for (const database of databases) {
    const inbox = await startInbox();
    inboxes.push(inbox);
    workers.push({ databaseUrl: database.url, inbox: { url: inbox.url, smtpUrl: inbox.smtpUrl } });
  }
  project.provide("workers", workers);
  return async () => void (await Promise.all([...databases, ...inboxes].map((service) => service.stop())));
}
