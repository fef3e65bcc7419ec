import { Agent, type Dispatcher } from "undici";
import { loopback } from "@/lib/dev/ports";
import type { StandIn } from "@/lib/dev/stand-ins/engine";
import type { Person } from "@/lib/dev/stand-ins/person";

const sharedAgent = new Agent({ headersTimeout: 60_000 });

export type Answer = { status: number; location: string; body: string };
export type Sending = Partial<Pick<Dispatcher.DispatchOptions, "method" | "body">> & {
  headers?: Record<string, string>;
};

/** One request to a port on loopback. It costs a fraction of `fetch`, and the load shares its cores with the server. */
export function send(port: number, path: string, { method = "GET", ...more }: Sending = {}, agent = sharedAgent) {
  return new Promise<Answer & { cookies: string[] }>((resolve, reject) => {
    const chunks: Buffer[] = [];
    let head = { status: 0, location: "", cookies: [] as string[] };
    const handler: Dispatcher.DispatchHandler = {
      onRequestStart() {},
      onResponseStart(_, status, headers) {
        head = { status, location: String(headers.location ?? ""), cookies: [headers["set-cookie"] ?? []].flat() };
      },
      onResponseData: (_, chunk) => void chunks.push(chunk),
      onResponseEnd: () => resolve({ ...head, body: Buffer.concat(chunks).toString() }),
      onResponseError: (_, error) => reject(error),
    };
    agent.dispatch({ origin: `http://${loopback}:${port}`, path, method, ...more }, handler);
  });
}

/** Keeps one site's cookies, and follows no redirect. With several processes, `port` picks one for each request. */
export class Browser {
  constructor(
    private readonly site: { url: string; port: number },
    readonly cookies = new Map<string, string>(),
  ) {}

  copy(): Browser {
    return new Browser(this.site, new Map(this.cookies));
  }

  async get(path: string, sending: Sending = {}): Promise<Answer> {
    const cookie = [...this.cookies].map(([name, value]) => `${name}=${value}`).join("; ");
    const answer = await send(this.site.port, path, { ...sending, headers: { cookie, ...sending.headers } });
    for (const header of answer.cookies) {
      const [, name = "", value] = /^([^=]+)=([^;]*)/.exec(header) ?? [];
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
    return answer;
  }

  postForm(path: string, form: Record<string, string> = {}): Promise<Answer> {
    return this.post(path, "application/x-www-form-urlencoded", String(new URLSearchParams(form)));
  }

  postJson(path: string, json: object = {}): Promise<Answer> {
    return this.post(path, "application/json", JSON.stringify(json));
  }

  /** Approves at the provider's authorization URL, and calls the app back. */
  async approve(provider: StandIn, person: Person, authorizationUrl: string): Promise<Answer> {
    if (!authorizationUrl.startsWith(provider.url)) throw new Error(`Not sent to the provider: "${authorizationUrl}"`);
    const there = new URL(provider.localUrl(authorizationUrl, person));
    const back = new URL((await send(Number(there.port), there.pathname + there.search)).location);
    return this.get(back.pathname + back.search);
  }

  private post(path: string, type: string, body: string): Promise<Answer> {
    return this.get(path, { method: "POST", body, headers: { origin: this.site.url, "content-type": type } });
  }
}
