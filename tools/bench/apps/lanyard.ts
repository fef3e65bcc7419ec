import { randomUUID } from "node:crypto";
import { applyMigrations } from "@/lib/cli/apply-migrations";
import { openToAnySite } from "@/lib/dev/any-site";
import type { StandIn } from "@/lib/dev/stand-ins/engine";
import type { Person } from "@/lib/dev/stand-ins/person";
import { reloadSettings } from "@/lib/platform/config/settings";
import { query } from "@/lib/platform/db/query";
import { log } from "@/lib/platform/log/log";
import { testSettings } from "@/lib/testing/settings";
import type { Answer, Browser } from "../lab/browser";
import type { Lab, Settings } from "../lab/lab";
import type { App } from "./app";
import { APP_FOLDER } from "./build";

/** The starter's settings, with a new, migrated database. */
export async function lanyardSettings(lab: Lab, provider: StandIn): Promise<Settings & { DATABASE_URL: string }> {
  const DATABASE_URL = await lab.cluster.createDatabase();
  await applyMigrations(DATABASE_URL);
  await openToAnySite(DATABASE_URL);
  return { ...settingsFor(provider), DATABASE_URL };
}

let databaseHere: string | undefined;

/** Sets Lanyard up in the benchmark's own process. That has one pool, so such measurements share a database. */
export async function runHere(lab: Lab, provider: StandIn, more: Settings = {}): Promise<string> {
  databaseHere ??= (await lanyardSettings(lab, provider)).DATABASE_URL;
  Object.assign(process.env, testSettings, settingsFor(provider), { DATABASE_URL: databaseHere }, more);
  reloadSettings();
  log.level = "error"; // The pool would warn of each connection when the cluster stops.
  await query(databaseHere, 'TRUNCATE "User", "Organization" CASCADE');
  return databaseHere;
}

export function settingsFor(provider: StandIn): Settings {
  const { AUTH_URL: _, ...secrets } = testSettings;
  return {
    ...secrets,
    ...provider.env(),
    AUTH_RATE_LIMIT: "off",
    AUTH_ACME_TRUST_EMAIL: "true",
    AUTH_ACME_CLAIMS: "department,groups",
    AUTH_ACME_EXPOSE_TOKEN: "true",
  };
}

export async function startLanyard(lab: Lab, settings: Settings): Promise<App> {
  return { name: "Lanyard's starter", server: await lab.startServer("starter", APP_FOLDER, settings), ...lanyard };
}

export const lanyard = {
  sessionPath: "/api/auth/session",

  /** Gives the last answer, which for an address that nobody vouches for leads to the code form. */
  async signIn(browser: Browser, provider: StandIn, person: Person, id = provider.id): Promise<Answer> {
    const start = await browser.postForm("/sign-in/start", { provider: id, _once: randomUUID() });
    const back = await browser.approve(provider, person, start.location);
    if (!back.location.includes("/sign-in/welcome")) return back;
    return submitPaused(browser, back, { name: person.name ?? "", email: person.email ?? "" });
  },

  signOut: (browser: Browser) => browser.postForm("/sign-out/submit"),
};

/** Sends the form of the page at which an answer has paused the attempt. */
export function submitPaused(browser: Browser, { location }: Answer, form: Record<string, string>): Promise<Answer> {
  const { pathname, searchParams } = new URL(location);
  return browser.postForm(`${pathname}/submit`, { attempt: searchParams.get("attempt") ?? "", ...form });
}
