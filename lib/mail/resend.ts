import * as z from "zod";
import { outboundFetch } from "@/lib/platform/config/outbound-proxy";
import { settings } from "@/lib/platform/config/settings";
import type { MailService } from "./service";

const errorSchema = z.object({ name: z.string(), message: z.string() }).catch({ name: "", message: "" });

/** Sends through Resend's API, with the key in RESEND_API_KEY. */
export function resend({ url = "https://api.resend.com" } = {}): MailService {
  async function call(path: string, { headers, ...init }: RequestInit & { headers?: Record<string, string> }) {
    const key = settings().environment.RESEND_API_KEY;
    if (!key || /[^!-~]/.test(key)) throw new Error("RESEND_API_KEY is not set to a key.");
    const response = await outboundFetch(url + path, {
      ...init,
      headers: { authorization: `Bearer ${key}`, "user-agent": "lanyard", ...headers },
      redirect: "error",
    });
    const { name, message } = errorSchema.parse(await response.json().catch(() => null));
    return response.ok
      ? undefined
      : { name, error: new Error(`Resend answered ${response.status}. ${message}`.trim()) };
  }

  return {
    name: "Resend",
    async send({ idempotencyKey, ...mail }, signal) {
      const headers = { "content-type": "application/json", "idempotency-key": idempotencyKey };
      const refused = await call("/emails", { method: "POST", headers, body: JSON.stringify(mail), signal });
      if (refused) throw refused.error;
    },
    async check(signal) {
      const refused = await call("/domains", { signal });
      // A key that may only send is refused here, but by a name that shows it to be real.
      if (refused && refused.name !== "restricted_api_key") throw refused.error;
    },
  };
}
