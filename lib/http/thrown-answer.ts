import { withBasePath } from "./places";

/**
 * A 401, 403 or 404 that a guard throws, so that no code after the guard can run by mistake. `route()` sends the response.
 * Without it, Next.js knows the error by its `digest`, as that of `unauthorized()`, and sends the status alone.
 */
export class ThrownAnswer extends Error {
  readonly digest: string;

  constructor(readonly answer: Response) {
    super(`The request was refused with ${answer.status}.`);
    this.digest = `NEXT_HTTP_ERROR_FALLBACK;${answer.status}`;
  }
}

/**
 * The response that a guard, or Next.js's `redirect()`, `notFound()` or `forbidden()`, stands for. Any other error is
 * thrown on. Left to Next.js, these would lose the visit's cookies, and the answer for a form's second click.
 */
export function thrownAnswer(cause: unknown, { isForm }: { isForm: boolean }): Response {
  if (cause instanceof ThrownAnswer) return cause.answer;
  const digest = cause instanceof Error && "digest" in cause ? String(cause.digest) : "";
  const [, location, status] = /^NEXT_REDIRECT;\w+;(.*);(\d+);$/s.exec(digest) ?? [];
  // After a 307, the browser would post the form again, to the next page.
  if (location) {
    const headers = { location: withBasePath(location) };
    return new Response(null, { status: isForm ? 303 : Number(status), headers });
  }
  const [, refusal] = /^NEXT_HTTP_ERROR_FALLBACK;(\d+)$/.exec(digest) ?? [];
  if (refusal) return new Response(null, { status: Number(refusal) });
  throw cause;
}
