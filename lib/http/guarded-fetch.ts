import { isIPv6 } from "node:net";
import { proxyDispatcher } from "@/lib/platform/config/outbound-proxy";
import { checkGuardedUrl, type Network, type UrlError } from "./guarded-url";

const reasons = {
  url_invalid: "The URL is not valid.",
  url_not_https: "The URL must start with https://.",
  url_not_public: "The host was not found on the public internet. If it is private, add it to AUTH_PRIVATE_ORIGINS.",
  redirected: "The answer is a redirect, which is not followed.",
  too_large: "The answer is too large.",
} satisfies Record<UrlError | "redirected" | "too_large", string>;

export class GuardedFetchError extends Error {
  override name = "GuardedFetchError";

  constructor(readonly reason: keyof typeof reasons) {
    super(reasons[reason]);
  }
}

type Options = Network & { maxBytes?: number; deadlineMs?: number };

/**
 * `fetch` for a URL that a customer or an OAuth client gave, and for every URL in the documents found there.
 * It reaches only public hosts over HTTPS, and the origins in AUTH_PRIVATE_ORIGINS. It follows no redirect,
 * and reads the whole answer, up to 1 MB and for up to 10 seconds.
 */
export async function guardedFetch(
  input: string | URL | Request,
  init?: RequestInit,
  { maxBytes = 1024 * 1024, deadlineMs = 10_000, ...network }: Options = {},
): Promise<Response> {
  const call = new AbortController();
  const abortAsTold = () => call.abort(callerSignal?.reason);
  const callerSignal = init?.signal ?? (input instanceof Request ? input.signal : undefined);
  callerSignal?.throwIfAborted();
  callerSignal?.addEventListener("abort", abortAsTold);
  const deadline = setTimeout(() => call.abort(new Error("The time ran out")), deadlineMs);
  try {
    const checked = await checkGuardedUrl(input instanceof Request ? input.url : String(input), network);
    if (!checked.ok) throw new GuardedFetchError(checked.error);
    const answer = await send(new Request(input, init), checked, call.signal);
    return await toResponse(answer, maxBytes);
  } finally {
    clearTimeout(deadline);
    callerSignal?.removeEventListener("abort", abortAsTold);
    call.abort();
  }
}

/**
 * The request goes to the IP address that was checked, so neither a second look-up nor an outbound proxy's own can
 * find another. The `Host` header gives TLS the name that the certificate must have.
 */
async function send(request: Request, { url, address }: { url: URL; address?: string }, signal: AbortSignal) {
  const host = address && isIPv6(address) ? `[${address}]` : address;
  const target = host ? `https://${host}:${url.port || 443}${url.pathname}${url.search}` : url;
  const headers = { "user-agent": "Lanyard", ...Object.fromEntries(request.headers) };
  const undici = await import("undici");
  const sent = undici.request(target, {
    method: request.method,
    headers: { ...headers, host: url.host, "accept-encoding": "identity" },
    body: request.body && Buffer.from(await request.arrayBuffer()),
    signal,
    dispatcher: await proxyDispatcher(),
  });
  // While it is still connecting, undici does not act on the signal.
  const aborted = new Promise<never>((_, reject) => {
    if (signal.aborted) reject(signal.reason);
    signal.addEventListener("abort", () => reject(signal.reason));
  });
  return Promise.race([sent, aborted]);
}

async function toResponse(answer: Awaited<ReturnType<typeof send>>, maxBytes: number): Promise<Response> {
  const status = answer.statusCode;
  // Giving up on a body makes it emit an error.
  answer.body.on("error", () => {});
  if (status >= 300 && status < 400 && status !== 304) throw new GuardedFetchError("redirected");
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of answer.body) {
    length += chunk.length;
    if (length > maxBytes) throw new GuardedFetchError("too_large");
    chunks.push(chunk);
  }
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(answer.headers)) {
    for (const value of [values].flat()) headers.append(name, value);
  }
  return new Response(length ? Buffer.concat(chunks) : null, { status, headers });
}
