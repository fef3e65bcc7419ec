import { hash } from "node:crypto";
import { readText } from "@/lib/http/body";
import { outboundFetch } from "@/lib/platform/config/outbound-proxy";
import { settings } from "@/lib/platform/config/settings";
import { log } from "@/lib/platform/log/log";
import leaked from "./leaked-passwords.json";

const TIMEOUT_MS = 2_000;
const MAX_ANSWER_BYTES = 512 * 1024;

/** Looks in the list that comes with the app, and then asks the service of AUTH_BREACHED_PASSWORDS_URL, if any. */
export async function isBreached(password: string): Promise<boolean> {
  if (leaked.hashes.includes(hash("sha1", password.toLowerCase()).slice(0, 10))) return true;
  const service = settings().AUTH_BREACHED_PASSWORDS_URL;
  if (!service) return false;
  return askService(service, password).catch((cause) => {
    // Its outage must not stop every sign-up and reset.
    log.warn({ cause }, "A new password could not be checked at AUTH_BREACHED_PASSWORDS_URL");
    return false;
  });
}

/** The range API of Pwned Passwords, which learns only the first five digits of the hash. */
async function askService(service: string, password: string): Promise<boolean> {
  const digits = hash("sha1", password).toUpperCase();
  const response = await outboundFetch(`${service.replace(/\/$/, "")}/${digits.slice(0, 5)}`, {
    headers: { "add-padding": "true" },
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const lines = await readText(response, MAX_ANSWER_BYTES);
  if (!response.ok) throw new Error(`It answered ${response.status}.`);
  if (lines === null) throw new Error(`Its answer is over ${MAX_ANSWER_BYTES} bytes.`);
  // A line is `<rest of the hash>:<count>`. Those with a count of 0 are padding.
  return new RegExp(`^${digits.slice(5)}:[1-9]`, "im").test(lines);
}
