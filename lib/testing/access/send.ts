import { once } from "node:events";
import { request } from "node:http";
import { text as readAll } from "node:stream/consumers";
import { isAction, pathOf } from "./kinds";
import { listActions } from "./lists";

export type Target = { url: string; folder: string };
export type Answer = Awaited<ReturnType<typeof send>>;

export type Sending = {
  cookie?: { name: string; value: string };
  /** They fill the path's segments, and go in the query or the form too. */
  fields?: Record<string, string>;
  headers?: Record<string, string>;
  body?: string;
};

/** One request to a route or a server action, with no redirect followed. */
export async function send(target: Target, name: string, { cookie, fields = {}, headers, body }: Sending = {}) {
  const { method, path, content } = isAction(name) ? toAction(target, name, fields) : toRoute(name, fields);
  const filled = path.replace(/\[+(?:\.\.\.)?(\w+)\]+/g, (_, segment) => encodeURI(fields[segment] ?? "1"));
  const query = method === "GET" ? `?${new URLSearchParams(fields)}` : "";
  const encoded = new Response(content);
  const bytes = Buffer.from(body ?? (await encoded.text()));

  // Not `fetch`, which sends no length with a GET.
  const sending = request(target.url + filled + query, {
    method,
    agent: false,
    headers: {
      origin: new URL(target.url).origin,
      ...(content && { ...Object.fromEntries(encoded.headers), "content-length": bytes.length }),
      ...(cookie && { cookie: `${cookie.name}=${cookie.value}` }),
      ...headers,
    },
  });
  const [response] = await once(sending.end(bytes), "response");
  const text = await readAll(response);

  // A page that has begun to stream cannot change its status, and says it in the body.
  const streamedTo = /NEXT_REDIRECT;\w+;([^;]+);/.exec(text)?.[1];
  const streamed = /NEXT_HTTP_ERROR_FALLBACK;(\d+)/.exec(text)?.[1] ?? (streamedTo && 307);
  const location = response.headers.location ?? streamedTo;
  return {
    status: Number(response.statusCode === 200 ? (streamed ?? 200) : response.statusCode),
    goesTo: location ? new URL(location, target.url) : undefined,
    headers: response.headers as Record<string, string | undefined>,
    text,
  };
}

function toRoute(name: string, fields: Record<string, string>) {
  const [method] = name.split(" ");
  return { method, path: pathOf(name), content: method === "GET" ? undefined : new URLSearchParams(fields) };
}

/** As a form posts to it with JavaScript off. */
function toAction({ folder }: Target, name: string, fields: Record<string, string>) {
  const action = listActions(folder).find((each) => each.name === name);
  if (!action) throw new Error(`The build has no server action ${name}.`);
  const content = new FormData();
  for (const [field, value] of Object.entries({ [`$ACTION_ID_${action.id}`]: "", ...fields }))
    content.set(field, value);
  return { method: "POST", path: action.page, content };
}
