import { logFailure } from "@/lib/platform/log/log";
import type { ErrorCode, Locale, Translator } from "@/lib/texts";
import { isFault } from "./mistakes";
import { BARE_STYLES, NO_SCRIPT_POLICY } from "./no-script-policy";
import { noteOutage } from "./outage";
import { withBasePath } from "./places";
import { absoluteUrl } from "./urls";
import { Visit } from "./visit";

/** For a request that has no page to go back to: a bare page for a browser, and JSON for a program. */
export function errorResponse(request: Request, status: number, error: ErrorCode, cause: unknown): Response {
  if (error === "service_unavailable") noteOutage();
  const level = status >= 500 && error !== "busy" ? "error" : "warn";
  const ref = logFailure(level, error, cause, { path: new URL(request.url).pathname });
  const headers = { "cache-control": "no-store", ...(status === 503 && { "retry-after": "5" }) };
  if (!request.headers.get("accept")?.includes("text/html")) {
    const json = written("en", (t) => JSON.stringify({ error, message: explain(t, error), ref }));
    return new Response(json, { status, headers: { "content-type": "application/json", ...headers } });
  }

  // A page that was only asked for can be asked for again.
  const canRetry = status === 503 && request.method === "GET";
  const page = written(new Visit(request.headers).locale, (t) => barePage(t, error, ref, canRetry));
  const asPage = { "content-type": "text/html; charset=utf-8", "content-security-policy": NO_SCRIPT_POLICY };
  return new Response(page, { status, headers: { ...headers, ...asPage } });
}

/** Callers need the response at once, but the texts are loaded only now, to keep them and React out of a route's cold start. */
function written(locale: Locale, write: (t: Translator) => string): ReadableStream {
  return new ReadableStream({
    async start(body) {
      const { translatorFor } = await import("@/lib/texts");
      body.enqueue(Buffer.from(write(await translatorFor(locale))));
      body.close();
    },
  });
}

const explain = (t: Translator, error: ErrorCode) =>
  t(`errors.${error}`, { provider: t("common.theProvider"), until: "" });

function barePage(t: Translator, error: ErrorCode, ref: string, canRetry: boolean): string {
  // Forms work only on AUTH_URL, and the visitor may be on another of the site's host names.
  const home = error === "cross_origin" ? absoluteUrl("/") : withBasePath("/");
  // An empty link leads to the same URL.
  const link = canRetry ? `<a href="">${t("unavailable.retry")}</a>` : `<a href="${home}">${t("common.goHome")}</a>`;
  const isOutage = error === "service_unavailable";
  const title = t(isOutage ? "unavailable.title" : "common.failed");

  // Only our own texts go in here, and nothing from the request.
  return `<!doctype html>
<html lang="${t.locale}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${BARE_STYLES}</style>
<main>
  <h1>${title}</h1>
  <p>${canRetry && isOutage ? t("unavailable.intro") : explain(t, error)}</p>
  ${isFault(error) ? `<p><small>${t("common.reference", { ref })}</small></p>` : ""}
  <p>${link}</p>
</main>
</html>`;
}
