import { outboundFetch } from "@/lib/platform/config/outbound-proxy";
import type { Send } from "@/lib/providers/oauth/ask";

/** A descriptor's `fetch`, for a token endpoint that takes JSON where the standard has a form. */
export const sendAsJson: Send = (url, init) => {
  if (!(init.body instanceof URLSearchParams)) return outboundFetch(url, init);
  const headers = new Headers(init.headers);
  headers.set("content-type", "application/json");
  return outboundFetch(url, { ...init, headers, body: JSON.stringify(Object.fromEntries(init.body)) });
};
