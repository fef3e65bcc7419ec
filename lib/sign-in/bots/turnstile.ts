import * as z from "zod";
import { outboundFetch } from "@/lib/platform/config/outbound-proxy";
import { settings } from "@/lib/platform/config/settings";
import type { BotCheck } from "@/lib/platform/config/types";

const tokenSchema = z.string().min(1).max(2048);
const answerSchema = z.object({ success: z.boolean(), "error-codes": z.array(z.string()).default([]) });
/** Any other error is the site's or Cloudflare's, and belongs in the log. */
const VISITORS_ERRORS = ["invalid-input-response", "timeout-or-duplicate"];

type Options = { siteKey: string; url?: string };

/** Cloudflare Turnstile, with the widget's secret key in TURNSTILE_SECRET_KEY. */
export function turnstile({ siteKey, url = "https://challenges.cloudflare.com" }: Options): BotCheck {
  return {
    script: `${url}/turnstile/v0/api.js`,
    // The normal size is wider than the form on a small phone.
    element: { className: "cf-turnstile", "data-sitekey": siteKey, "data-size": "compact" },
    async verify({ fields, ip, signal }) {
      const secret = settings().environment.TURNSTILE_SECRET_KEY;
      if (!secret) throw new Error("TURNSTILE_SECRET_KEY is not set.");
      const token = tokenSchema.safeParse(fields["cf-turnstile-response"]);
      if (!token.success) return false;

      const body = new URLSearchParams({ secret, response: token.data, ...(ip && { remoteip: ip }) });
      const init = { method: "POST", body, signal, redirect: "error" } as const;
      const response = await outboundFetch(`${url}/turnstile/v0/siteverify`, init);
      const { success, "error-codes": errors } = answerSchema.parse(await response.json());
      if (errors.every((error) => VISITORS_ERRORS.includes(error))) return success;
      throw new Error(`Turnstile answered ${errors.join(", ")}.`);
    },
  };
}
