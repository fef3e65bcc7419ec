import { once } from "node:events";
import { createServer } from "node:http";
import { getGlobalDispatcher, setGlobalDispatcher } from "undici";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { askProvider } from "@/lib/providers/oauth/ask";
import { isBreached } from "@/lib/sign-in/passwords/breached-password";
import { signedInBrowser } from "@/lib/testing/browser-session";
import { useSettings, useStandIn } from "@/lib/testing/world";
import { startTunnel } from "@/tools/testing/tunnel";
import { proxyGlobalFetch } from "./outbound-proxy";
import { parseSettings } from "./settings";

const before = getGlobalDispatcher();

test("with no proxy set, fetch is left alone", async () => {
  await proxyGlobalFetch();
  expect(getGlobalDispatcher()).toBe(before);
});

test.each(["socks5://me:hush@proxy.example", "proxy.example:3128", "http://me:hush%@proxy.example"])(
  "%s stops the start, and is not quoted",
  (value) => {
    useSettings({ HTTPS_PROXY: value });
    expect(parseSettings().problems).toEqual([expect.stringMatching(/^HTTPS_PROXY (?!.*hush)/)]);
  },
);

// 127.0.0.1 in a spelling that does not count as loopback.
const mapped = "[::ffff:7f00:1]";
const [secure, plain] = [await startTunnel(), await startTunnel()];

afterAll(() => {
  secure.stop();
  plain.stop();
});

function useProxies() {
  useSettings({ https_proxy: `http://me:hush%21@${secure.host}`, HTTP_PROXY: `http://${plain.host}` });
  useSettings({ NO_PROXY: `.corp.example, ${mapped}` });
  secure.asked.length = plain.asked.length = 0;
}

describe("with a proxy", () => {
  test("a provider is asked through it, and its password is in no error", async () => {
    useProxies();
    const error = await askProvider("https://id.example/keys").catch((cause) => cause);
    expect(secure.asked).toEqual([{ target: "id.example:443", authorization: `Basic ${btoa("me:hush!")}` }]);
    expect(error.reason).toBe("provider_unavailable");
    expect(error.message).not.toContain("hush");
    expect(getGlobalDispatcher(), "the app's own requests").toBe(before);
  });

  test("so is the service of breached passwords", async () => {
    useProxies();
    useSettings({ AUTH_BREACHED_PASSWORDS_URL: "https://breaches.example/range" });
    await isBreached("plum ferry lantern oxide");
    expect(secure.asked).toMatchObject([{ target: "breaches.example:443" }]);
  });

  test("in a process of Lanyard's own, the global fetch gets its answer through it", async () => {
    useProxies();
    const api = createServer((request, response) => response.end(request.headers.host));
    await once(api.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void api.close());
    plain.routes["id.example:80"] = api.address().port;
    await proxyGlobalFetch();
    onTestFinished(() => setGlobalDispatcher(before));
    expect(await (await fetch("http://id.example/me")).text()).toBe("id.example");
    expect(plain.asked).toMatchObject([{ target: "id.example:80" }]);
  });

  test("a host in NO_PROXY goes direct", async () => {
    useProxies();
    const { port } = new URL((await useStandIn()).url);
    await askProvider(`http://${mapped}:${port}`).catch(() => "This machine may have no IPv6.");
    expect(plain.asked).toEqual([]);
  });

  test("loopback goes direct", async () => {
    useProxies();
    await signedInBrowser(await useStandIn());
    expect([...secure.asked, ...plain.asked]).toEqual([]);
  });
});
