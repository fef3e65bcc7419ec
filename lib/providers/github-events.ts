import { createHmac } from "node:crypto";
import * as z from "zod";
import { parseJson } from "@/lib/http/json";
import { flag } from "@/lib/platform/config/values";
import { isSameSecret } from "@/lib/platform/crypto/random";
import type { ReadSetting } from "@/lib/providers/oauth/descriptor";
import { EventError, type EventFormat, type SecurityEvent } from "@/lib/providers/oauth/security-event";

// The header that names the event is not signed, so the body must look the part as well.
const revocation = z.object({
  action: z.literal("revoked"),
  sender: z.object({ id: z.union([z.number(), z.string()]) }),
  repository: z.never().optional(),
});
const ping = z.object({ zen: z.string() });

/** A GitHub App's webhook. The setting cannot end in _SECRET, which would name another provider. */
export function githubEvents(read: ReadSetting): EventFormat {
  const secret = read("WEBHOOK_KEY", z.string());
  read(
    "EVENTS",
    flag.refine((on) => !on || secret, "needs _WEBHOOK_KEY, the secret of the GitHub App's webhook."),
  );
  return {
    async read(_provider, { body, headers }) {
      const signature = secret && `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`;
      if (!signature || !isSameSecret(headers.get("x-hub-signature-256") ?? "", signature)) {
        throw new EventError("invalid_key", "X-Hub-Signature-256 does not match the webhook's secret.");
      }
      const payload = parseJson(body) ?? parseJson(new URLSearchParams(body).get("payload") ?? "");
      return { id: signature, events: eventsOf(headers.get("x-github-event"), payload), answer: new Response() };
    },
  };
}

function eventsOf(type: string | null, payload: unknown): SecurityEvent[] {
  if (type === "ping" && ping.safeParse(payload).success) return [{ type, effects: [], subject: {} }];
  const sender = revocation.safeParse(payload).data?.sender;
  if (type !== "github_app_authorization" || !sender) return [];
  return [{ type, effects: ["endGrant"], subject: { sub: String(sender.id) } }];
}
