import { afterAll, beforeAll, onTestFinished } from "vitest";
import { config } from "#owner/lanyard.config";
import { startStandIn } from "@/lib/dev/stand-ins/generic";
import type { Options } from "@/lib/dev/stand-ins/options";
import { finishBackgroundWork } from "@/lib/platform/background";
import { reloadSettings } from "@/lib/platform/config/settings";
import type { LanyardConfig } from "@/lib/platform/config/types";
import { listMails, nextCode, nextMail } from "./mail";
import { ofThisWorker } from "./workers";

type Settings = Record<string, string | undefined>;

function change(settings: Settings): () => void {
  const assign = (values: Settings) => {
    for (const [name, value] of Object.entries(values)) process.env[name] = value ?? "";
    reloadSettings();
  };
  const before = Object.fromEntries(Object.keys(settings).map((name) => [name, process.env[name]]));
  assign(settings);
  return () => assign(before);
}

/** Inside a test or a `beforeEach`: these settings hold until the test ends. A blank turns one off. */
export function useSettings(settings: Settings): void {
  const restore = change(settings);
  onTestFinished(() => finishBackgroundWork().then(restore));
}

/** The same for lanyard.config.ts. */
export function useConfig(changes: Partial<LanyardConfig>): void {
  // An optional key that was missing must be unset again.
  const before = Object.fromEntries(Object.keys(changes).map((key) => [key, config[key as keyof LanyardConfig]]));
  Object.assign(config, changes);
  onTestFinished(() => void Object.assign(config, before));
}

/**
 * Inside a test or a `beforeEach`: a provider of this id until the test ends. Its addresses are trusted, unless
 * `settings`, which are given without their prefix, say `TRUST_EMAIL: ""`.
 */
export async function useStandIn(id = "acme", options: Partial<Options> = {}, settings: Settings = {}) {
  const standIn = await startStandIn(options);
  const prefix = `AUTH_${id.toUpperCase()}_`;
  const own = Object.entries({ TRUST_EMAIL: "true", ...settings }).map(([name, value]) => [
    name.startsWith("AUTH_") ? name : prefix + name,
    value,
  ]);
  onTestFinished(() => standIn.stop());
  useSettings({ ...standIn.env(id.toUpperCase()), ...Object.fromEntries(own) });
  return Object.assign(standIn, { id });
}

/** At the top of a file: an inbox that gets all of that file's mail. */
export function useInbox() {
  const { inbox } = ofThisWorker();
  beforeAll(async () => {
    const emptied = await fetch(`${inbox.url}/api/email/all`, { method: "DELETE" });
    if (!emptied.ok) throw new Error(`The inbox could not be emptied: ${await emptied.text()}`);
    change({ SMTP_URL: inbox.smtpUrl, MAIL_FROM: "Lanyard <lanyard@example.com>" });
  });
  afterAll(() => finishBackgroundWork());
  return {
    url: inbox.url,
    nextCode: (address: string) => nextCode(inbox, address),
    nextMail: (address: string, subject?: RegExp) => nextMail(inbox, address, { subject }),
    mails: (address: string) => finishBackgroundWork().then(() => listMails(inbox, address)),
  };
}
