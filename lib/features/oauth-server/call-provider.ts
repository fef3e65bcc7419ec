// oidc-provider is a Koa app. This file runs it for one request of a route handler.

import { toFetchResponse, toReqRes } from "fetch-to-node";
import { settings } from "@/lib/platform/config/settings";
import { type Call, calls } from "./current-call";
import { currentProvider } from "./provider";

type Message = { path: string; method?: string; headers?: Headers; body?: string };

/** No cookie passes in either direction, and nothing that the client says of the host. */
export async function callProvider({ path, method = "GET", headers, body }: Message, call: Call): Promise<Response> {
  const provider = await currentProvider();
  const url = new URL(path, settings().AUTH_URL);
  const sent = new Headers({
    host: url.host,
    "x-forwarded-proto": url.protocol.slice(0, -1),
    accept: "application/json",
    cookie: `_session=lanyard; _interaction_resume=${call.resumes ?? ""}`,
  });
  for (const name of ["authorization", "content-type"]) {
    const value = headers?.get(name);
    if (value) sent.set(name, value);
  }
  if (body !== undefined) sent.set("content-length", String(Buffer.byteLength(body)));

  const { req, res } = toReqRes(new Request(url, { method, headers: sent, body }));
  // As in Express, this is the path at which it is mounted.
  Object.assign(req, { baseUrl: settings().basePath });
  // Koa asks the socket whether it is encrypted, before it reads X-Forwarded-Proto.
  Object.defineProperty(req, "socket", { value: { encrypted: false } });
  // For `response_mode=form_post`, whose one script oidc-provider adds to this.
  res.setHeader("content-security-policy", "default-src 'none'; script-src; base-uri 'none'; frame-ancestors 'none'");
  await calls.run(call, () => provider.callback()(req, res));
  // `route` logs it, and tells an outage from a bug.
  if (call.failure) throw call.failure;

  const response = await toFetchResponse(res);
  const answered = new Headers(response.headers);
  for (const name of ["set-cookie", "connection", "keep-alive", "transfer-encoding", "date"]) answered.delete(name);
  return new Response(await response.arrayBuffer(), { status: response.status, headers: answered });
}
