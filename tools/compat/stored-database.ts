import { hash } from "node:crypto";
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect } from "vitest";
import { applyMigrations } from "@/lib/cli/apply-migrations";
import type { StandIn } from "@/lib/dev/stand-ins/engine";
import type { Token } from "@/lib/dev/stand-ins/grants";
import type { Person } from "@/lib/dev/stand-ins/person";
import { finishBackgroundWork } from "@/lib/platform/background";
import { reloadSettings } from "@/lib/platform/config/settings";
import { pool } from "@/lib/platform/db/client";
import { TestBrowser } from "@/lib/testing/browser-session";
import { createTestDatabase, type TestDatabase } from "@/lib/testing/database";
import { releasedSettings } from "./last-release/settings";
import { loadStored, read } from "./load-stored";

/** At the top of a file: its tests run on the database that this release wrote, after today's migrations. */
export function useStoredDatabase(release: string): void {
  useMigratedDatabase((url) => loadStored(release, url));
}

/** The same for a database that is empty before the migrations, unless `load` fills it. */
export function useMigratedDatabase(load?: (url: string) => Promise<void>): void {
  let database: TestDatabase;
  beforeAll(async () => {
    database = await createTestDatabase({ migrated: false, plain: true });
    Object.assign(process.env, releasedSettings, { DATABASE_URL: database.url });
    reloadSettings();
    await load?.(database.url);
    await applyMigrations(database.url);
  });
  afterAll(async () => {
    await finishBackgroundWork();
    await pool().end();
    await database.stop();
  });
}

/** Compares today's files with the checksums that the release recorded when it migrated. */
export function expectUneditedMigrations(release: string, count: number): void {
  const rows = /^INSERT INTO public._prisma_migrations .*'(\w{64})', '.*?', '(\w+)'/gm;
  const released = [...read(release, "dump.sql").matchAll(rows)];
  expect(released).toHaveLength(count);
  for (const [, checksum, name] of released) {
    expect(hash("sha256", readFileSync(`prisma/migrations/${name}/migration.sql`)), name).toBe(checksum);
  }
}

export async function browserWith(cookies: string): Promise<TestBrowser> {
  const browser = new TestBrowser();
  for (const cookie of cookies.split("; ")) {
    await browser.jar.setCookie(`${cookie}; Path=/; Secure`, releasedSettings.AUTH_URL);
  }
  return browser;
}

type Issued = { person: Person; tokens: (Pick<Token, "value" | "kind"> & { sub: string; scopes: string[] })[] };

/** Has a stand-in accept the tokens that the released code was given. */
export function honour(standIn: StandIn, { person, tokens }: Issued): void {
  standIn.remember(person);
  for (const { value, kind, sub, scopes } of tokens) {
    const grant = { sub, scopes, request: {}, firstConsent: false, sid: "earlier", authTime: 0, revoked: false };
    standIn.grants.rename(standIn.grants.issue(kind, grant), value);
  }
}
