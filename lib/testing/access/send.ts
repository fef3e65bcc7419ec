import { once } from "node:events";
import { request } from "node:http";
import { createRequire } from "node:module";
import { text as readAll } from "node:stream/consumers";
import { type Entry, type Fields, isAction, pathOf } from "./kinds";
import { listActions } from "./lists";

export type Target = { url: string; folder: string };
export type Answer = Awaited<ReturnType<typeof send>>;

export type Sending = {
  cookie?: { name: string; value: string };
  /** They fill the path's segments, and go in the query or the form too. */
  fields?: Fields;
  headers?: Record<string, string>;
  body?: string;
};

type Asking = { method?: string; path: string; content?: BodyInit; headers?: Record<string, string> };

/** One request to a route or a server action, with no redirect followed. */
export async function send(target: Target, entry: Entry, { cookie, fields = {}, headers, body }: Sending = {}) {
  const { name } = entry;
  const asking: Asking = isAction(name) ? await toAction(target, entry, fields) : toRoute(name, fields);
  const { method, path, content } = asking;
  const filled = path.replace(/\[+(?:\.\.\.)?(\w+)\]+/g, (_, segment) => encodeURI(String(fields[segment] ?? 1)));
  const encoded = new Response(content);
  const bytes = body === undefined ? Buffer.from(await encoded.arrayBuffer()) : Buffer.from(body);

  // Not `fetch`, which sends no length with a GET.
  const sending = request(target.url + filled, {
    method,
    agent: false,
    headers: {
      origin: new URL(target.url).origin,
      ...(content && { ...Object.fromEntries(encoded.headers), "content-length": bytes.length }),
      ...(cookie && { cookie: `${cookie.name}=${cookie.value}` }),
      ...asking.headers,
      ...headers,
    },
  });
  const [response] = await once(sending.end(bytes), "response");
  const text = await readAll(response);

  // A page that has begun to stream cannot change its status, and says it in the body.
  const page = isAction(name) ? "" : text;
  const streamedTo = /NEXT_REDIRECT;\w+;([^;]+);/.exec(page)?.[1];
  const streamed = /NEXT_HTTP_ERROR_FALLBACK;(\d+)/.exec(page)?.[1] ?? (streamedTo && 307);
  const location =
    response.headers.location ?? response.headers["x-action-redirect"]?.replace(/;\w+$/, "") ?? streamedTo;
  return {
    status: Number(response.statusCode === 200 ? (streamed ?? 200) : response.statusCode),
    goesTo: location ? new URL(location, target.url) : undefined,
    headers: response.headers as Record<string, string | undefined>,
    text,
  };
}

function formOf(fields: Fields): FormData {
  const form = new FormData();
  for (const [name, values] of Object.entries(fields)) for (const value of [values].flat()) form.append(name, value);
  return form;
}

function toRoute(name: string, fields: Fields) {
  const [method] = name.split(" ");
  const texts = [...formOf(fields)].filter((field): field is [string, string] => typeof field[1] === "string");
  const plain = new URLSearchParams(texts);
  if (method === "GET") return { method, path: `${pathOf(name)}?${plain}` };
  const hasFile = Object.values(fields).some((value) => value instanceof File);
  return { method, path: pathOf(name), content: hasFile ? formOf(fields) : plain };
}

/** As React calls it in a browser. With JavaScript off its page would answer too, whose guard could hide a missing one. */
async function toAction({ folder }: Target, { name, bind }: Entry, fields: Fields) {
  const action = listActions(folder).find((each) => each.name === name);
  if (!action) throw new Error(`The build has no server action ${name}.`);
  const bound = bind?.(fields) ?? [];
  // `useActionState` puts the previous state before the form.
  const state = action.parameters > bound.length + 1 ? [{}] : [];
  const { encodeReply } = createRequire(import.meta.url)("next/dist/compiled/react-server-dom-webpack/client.edge");
  const content: FormData = await encodeReply([...bound, ...state, formOf(fields)]);
  return { method: "POST", path: action.page, content, headers: { "next-action": action.id } };
}
