// Node's `fetch` ignores HTTPS_PROXY, HTTP_PROXY and NO_PROXY.
import type { Dispatcher } from "undici";
import { perProcess } from "./per-process";
import { parseSettings, settings } from "./settings";
import { isLoopback } from "./values";

/** `fetch`, through the proxy if one is set. Each request of Lanyard's own goes this way. */
export async function outboundFetch(url: string, init: RequestInit = {}): Promise<Response> {
  return fetch(url, { ...init, dispatcher: await proxyDispatcher() } as RequestInit);
}

/**
 * Auth.js presets and the owner's code call the global `fetch`. Only a process that is Lanyard's may change that: the
 * worker, a command, or a server with its instrumentation.ts. Wrong settings are left for their reader to report.
 */
export async function proxyGlobalFetch(): Promise<void> {
  const dispatcher = parseSettings().settings && (await proxyDispatcher());
  if (dispatcher) (await import("undici")).setGlobalDispatcher(dispatcher);
}

export async function proxyDispatcher(): Promise<Dispatcher | undefined> {
  const all = settings();
  const httpsProxy = all.https_proxy ?? all.HTTPS_PROXY ?? "";
  const httpProxy = all.http_proxy ?? all.HTTP_PROXY ?? "";
  if (!httpsProxy && !httpProxy) return undefined;
  const noProxy = all.environment.no_proxy ?? all.environment.NO_PROXY ?? "";
  return perProcess("outbound-proxy", () => createDispatcher({ httpsProxy, httpProxy, noProxy }));
}

async function createDispatcher(options: { httpsProxy: string; httpProxy: string; noProxy: string }) {
  const { Agent, EnvHttpProxyAgent } = await import("undici");
  const direct = new Agent();
  class ExceptLoopback extends EnvHttpProxyAgent {
    override dispatch(...[request, handler]: Parameters<typeof direct.dispatch>) {
      const isLocal = isLoopback(new URL(request.origin ?? ""));
      return isLocal ? direct.dispatch(request, handler) : super.dispatch(request, handler);
    }
  }
  return new ExceptLoopback(options);
}
