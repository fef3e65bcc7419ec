import { perProcess } from "./per-process";
import { settings } from "./settings";
import { isLoopback } from "./values";

/**
 * Makes this process's `fetch` follow HTTPS_PROXY, HTTP_PROXY and NO_PROXY, which Node ignores. It has to be the global
 * `fetch`, since Auth.js presets call that. Await it before a request, so that a script of the owner's is covered too.
 */
export async function applyOutboundProxy(): Promise<void> {
  const all = settings();
  const httpsProxy = all.https_proxy ?? all.HTTPS_PROXY ?? "";
  const httpProxy = all.http_proxy ?? all.HTTP_PROXY ?? "";
  if (!httpsProxy && !httpProxy) return;
  const noProxy = all.environment.no_proxy ?? all.environment.NO_PROXY ?? "";
  await perProcess("outbound-proxy", () => install({ httpsProxy, httpProxy, noProxy }));
}

async function install(options: { httpsProxy: string; httpProxy: string; noProxy: string }) {
  const { Agent, EnvHttpProxyAgent, setGlobalDispatcher } = await import("undici");
  const direct = new Agent();
  class ExceptLoopback extends EnvHttpProxyAgent {
    override dispatch(...[request, handler]: Parameters<typeof direct.dispatch>) {
      const isLocal = isLoopback(new URL(request.origin ?? ""));
      return isLocal ? direct.dispatch(request, handler) : super.dispatch(request, handler);
    }
  }
  setGlobalDispatcher(new ExceptLoopback(options));
}
