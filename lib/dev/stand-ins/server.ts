import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { stringify } from "lossless-json";

export type Json = Record<string, unknown>;
export type Params = Record<string, string | undefined>;

/** A string body is sent as it is, and anything else as JSON. */
export type Answer = { status?: number; headers?: Record<string, string>; body?: unknown };

/** One request, as handlers and the log see it. */
export type Call = {
  endpoint: string;
  method: string;
  url: URL;
  headers: IncomingHttpHeaders;
  /** The `:name` parts of the route. */
  path: Params;
  query: Params;
  form: Params;
  body: string;
  answer?: Answer;
};

/** `status` or `body` replaces the answer. The other fields change the real one. */
export type Script = Answer & {
  /** Fields to merge into a JSON answer (`undefined` removes one), or a function that returns a new body. */
  patch?: Json | ((body: Json, call: Call) => unknown);
  delayMs?: number;
  hang?: boolean;
  /** Closes the connection without an answer. */
  drop?: boolean;
  /** Awaited before the request goes on. */
  wait?: (call: Call) => unknown;
  /** With "after", the endpoint does its work (spends the code, rotates the token) before the script applies. */
  when?: "before" | "after";
};

type Handler = (call: Call) => Answer | Promise<Answer>;
type Route = { endpoint: string; method: string; host: string; path: RegExp; handler: Handler; takes: Takes };
type Takes = (call: Call) => boolean;

/** Thrown by a handler to end the request with this answer. */
export class Refusal extends Error {
  constructor(readonly answer: Answer) {
    super("The stand-in refused the request.");
  }
}

/** An HTTP server on loopback whose endpoints have names, by which a test scripts them and reads their log. */
export class ScriptedServer {
  /** Where it really listens, such as `http://127.0.0.1:49152`. */
  url = "";
  private routes: Route[] = [];
  private log: Call[] = [];
  private scripts: { endpoint: string; script: Script; times: number }[] = [];
  private server = createServer((request, response) => {
    this.serve(request, response).catch((error) => send(response, { status: 500, body: String(error) }));
  });

  protected async listen(port = 0) {
    await once(this.server.listen(port, "127.0.0.1"), "listening");
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  async stop() {
    const closed = new Promise((resolve) => this.server.close(resolve));
    this.server.closeAllConnections();
    await closed;
  }

  /** Adds an endpoint, ahead of those that exist. `address` is a path or a URL, and `method` may be `*`. */
  route(endpoint: string, method: string, address: string, handler: Handler, takes: Takes = () => true) {
    const { host, pathname } = new URL(address, this.url);
    const path = new RegExp(`^${pathname.replaceAll(".", "\\.").replace(/:(\w+)/g, "(?<$1>[^/]+)")}$`);
    this.routes.unshift({ endpoint, method, host, path, handler, takes });
  }

  /** The real hosts that it stands in for. */
  get hosts() {
    return [...new Set(this.routes.map((route) => route.host))].filter((host) => host !== new URL(this.url).host);
  }

  /** The requests so far, oldest first. */
  requests(endpoint?: string) {
    return this.log.filter((call) => !endpoint || call.endpoint === endpoint);
  }

  /** Scripts the endpoint's next answer, or its next few. Scripts queue up. */
  next(endpoint: string, script: Script, times = 1) {
    if (!this.routes.some((route) => route.endpoint === endpoint)) {
      throw new Error(`This stand-in has no endpoint named "${endpoint}".`);
    }
    const entry = { endpoint, script, times };
    this.scripts.push(entry);
    return () => {
      entry.times = 0;
    };
  }

  /** Scripts every answer of the endpoint, until the returned function is called. */
  always(endpoint: string, script: Script) {
    return this.next(endpoint, script, Infinity);
  }

  /** Holds the endpoint's next request until `release()`. `arrived` resolves once it is being held. */
  hold(endpoint: string, script: Script = {}) {
    let release = () => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    const arrived = new Promise<Call>((resolve) => {
      const wait = (call: Call) => {
        resolve(call);
        return released;
      };
      this.next(endpoint, { ...script, wait });
    });
    return { arrived, release };
  }

  /** Forgets the scripts and the log. */
  reset() {
    this.scripts = [];
    this.log = [];
  }

  private async serve(request: IncomingMessage, response: ServerResponse) {
    const call = await readCall(request, this.url);
    const handler = this.match(call);
    this.log.push(call);
    const work = async () => {
      try {
        return await handler(call);
      } catch (error) {
        if (error instanceof Refusal) return error.answer;
        throw error;
      }
    };

    const script = this.takeScript(call.endpoint);
    if (script.when === "after") call.answer = await work();
    await script.wait?.(call);
    if (script.delayMs) await sleep(script.delayMs, undefined, { ref: false });
    if (script.hang) return;
    if (script.drop) return void response.destroy();

    const replaced = script.status !== undefined || script.body !== undefined;
    const { status, headers, body } = replaced ? script : (call.answer ?? (await work()));
    call.answer = { status: status ?? 200, headers: { ...headers, ...script.headers }, body };
    if (typeof script.patch === "function") call.answer.body = await script.patch(body as Json, call);
    else if (script.patch) call.answer.body = { ...(body as Json), ...script.patch };
    send(response, call.answer);
  }

  private match(call: Call): Handler {
    // A rerouted request names the host that it was meant for, and must have chosen the right one.
    const { host } = call.headers;
    const direct = host?.endsWith(`:${new URL(this.url).port}`);
    for (const route of this.routes) {
      const found = route.path.exec(call.url.pathname);
      if (!found || !(direct || host === route.host) || ![call.method, "*"].includes(route.method)) continue;
      if (!route.takes(call)) continue;
      call.endpoint = route.endpoint;
      call.path = { ...found.groups };
      return route.handler;
    }
    return () => ({ status: 404, body: { message: "Not Found" } });
  }

  private takeScript(endpoint: string): Script {
    const live = this.scripts.filter((entry) => entry.endpoint === endpoint && entry.times > 0);
    const entry = live.find(({ times }) => times !== Infinity) ?? live.at(-1);
    if (entry) entry.times -= 1;
    return entry?.script ?? {};
  }
}

async function readCall(request: IncomingMessage, origin: string): Promise<Call> {
  const url = new URL(origin + request.url);
  const { method = "GET", headers } = request;
  const body = await text(request);
  const isForm = headers["content-type"]?.startsWith("application/x-www-form-urlencoded");
  const form = isForm ? Object.fromEntries(new URLSearchParams(body)) : {};
  const query = Object.fromEntries(url.searchParams);
  return { endpoint: "unknown", method, url, headers, path: {}, query, form, body };
}

function send(response: ServerResponse, { status = 200, headers = {}, body }: Answer) {
  const raw = body === undefined || typeof body === "string";
  const looksLikeJson = !raw || /^[[{]/.test(body ?? "");
  if (body !== undefined) {
    response.setHeader("content-type", looksLikeJson ? "application/json" : "text/html; charset=utf-8");
  }
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
  response.writeHead(status).end(raw ? body : stringify(body));
}

/** Leaves out the fields that are `undefined`. */
export function formEncode(fields: Json) {
  const present = Object.entries(fields).filter(([, value]) => value !== undefined);
  return new URLSearchParams(present.map(([name, value]) => [name, String(value)])).toString();
}

export function redirect(to: string, params: Params): Answer {
  const query = formEncode(params);
  return { status: 302, headers: { location: query ? `${to}${to.includes("?") ? "&" : "?"}${query}` : to } };
}
