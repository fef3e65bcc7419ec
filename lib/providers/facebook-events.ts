import { createHmac, hash } from "node:crypto";
import * as z from "zod";
import { parseJson } from "@/lib/http/json";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { absoluteUrl } from "@/lib/http/urls";
import { isSameSecret } from "@/lib/platform/crypto/random";
import { EventError, type EventFormat } from "@/lib/providers/oauth/security-event";

const callback = z.object({
  algorithm: z.string().toUpperCase().pipe(z.literal("HMAC-SHA256")),
  issued_at: z.number(),
  user_id: z.union([z.string().min(1), z.number()]),
  // Facebook's JavaScript SDK gives a browser a request with one of these, signed in the same way.
  code: z.never().optional(),
  oauth_token: z.never().optional(),
});

/** The data deletion callback, and with `?deauthorize` the other one. Nothing in their bodies tells them apart. */
export const facebookEvents: EventFormat = {
  async read({ clientSecret }, { body, url }) {
    const [given = "", payload = ""] = (new URLSearchParams(body).get("signed_request") ?? "").split(".");
    const signature = createHmac("sha256", clientSecret).update(payload).digest("base64url");
    if (!clientSecret || !isSameSecret(given.replace(/=$/, ""), signature)) {
      throw new EventError("invalid_key", "The form has no signed_request that the app's secret has signed.");
    }
    const request = callback.safeParse(parseJson(Buffer.from(payload, "base64url").toString())).data;
    if (!request) throw new EventError("invalid_request", "This signed_request is not that of a callback.");

    const about = { subject: { sub: String(request.user_id) }, at: request.issued_at };
    if (url.searchParams.has("deauthorize")) {
      const id = `deauthorize ${signature}`;
      return { id, events: [{ type: "deauthorize", effects: ["endGrant"], ...about }], answer: new Response() };
    }
    // A request that is sent again gets the same code.
    const code = hash("sha256", signature, "hex").slice(0, 24);
    return {
      id: `data-deletion ${signature}`,
      events: [{ type: "data-deletion", effects: ["endSessions", "erase"], ...about }],
      confirmationCode: code,
      answer: Response.json({ url: absoluteUrl(lanyardPath(`/data-deletion?code=${code}`)), confirmation_code: code }),
    };
  },
};
