import { readText } from "@/lib/http/body";
import { log } from "@/lib/platform/log/log";
import { isProviderError } from "@/lib/providers/oauth/ask";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { EventError, isEventError } from "@/lib/providers/oauth/security-event";
import { sharedSignals } from "@/lib/providers/oauth/shared-signals";
import { applyMessage } from "./apply";

const MAX_BYTES = 64 * 1024;

/** Answers a request that claims to be a provider's. One that is not never reaches the database. */
export async function receiveEvents(provider: Provider, request: Request): Promise<Response> {
  try {
    const body = await readText(request, MAX_BYTES);
    if (body === null) throw new EventError("invalid_request", "The body is over 64 KB.");
    const format = provider.events ?? sharedSignals();
    const message = await format.read(provider, { body, headers: request.headers, url: new URL(request.url) });
    await applyMessage(provider, message);
    return message.answer;
  } catch (cause) {
    if (!isEventError(cause) && !isProviderError(cause)) throw cause;
    log.warn({ provider: provider.id, cause: cause.message }, "A security event is refused");
    // Without the provider's keys we cannot tell, and a 503 makes it send the event again.
    if (!isEventError(cause)) return new Response(null, { status: 503, headers: { "retry-after": "10" } });
    // RFC 8935 §2.3.
    const headers = { "content-language": "en" };
    return Response.json({ err: cause.code, description: cause.message }, { status: 400, headers });
  }
}
