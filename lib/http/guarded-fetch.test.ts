import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:tls";
import { describe, expect, onTestFinished, test } from "vitest";
import { useSettings } from "@/lib/testing/world";
import { startTunnel } from "@/tools/testing/tunnel";
import { guardedFetch } from "./guarded-fetch";
import { checkGuardedUrl, isPublicAddress } from "./guarded-url";

// Whatever is fetched here names this file's own servers on loopback. Other ranges meet only the pure check.

async function listen(server) {
  const seen = { connections: 0 };
  server.on("connection", (socket) => {
    seen.connections++;
    onTestFinished(() => void socket.destroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return Object.assign(seen, { port: server.address().port });
}

async function listedServer(handler) {
  const origin = `http://127.0.0.1:${(await listen(createServer(handler))).port}`;
  useSettings({ AUTH_PRIVATE_ORIGINS: origin });
  return origin;
}

/** It has no certificate, so a handshake ends once the client has said which name it wants. */
async function nameRecorder() {
  const names = [];
  const SNICallback = (name, done) => done(new Error(`Asked ${names.push(name)} times`));
  return { names, port: (await listen(createTlsServer({ SNICallback }))).port };
}

test("only public unicast addresses are public", () => {
  const open = ["8.8.8.8", "172.32.0.1", "2606:4700::1111", "64:ff9b::808:808"];
  const closed = `0.0.0.0 10.0.0.1 100.64.0.1 127.0.0.1 168.63.129.16 169.254.169.254 172.16.0.1 192.0.0.1 192.168.1.1
    198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255 :: ::1 ::7f00:1 ::ffff:10.0.0.1 ::ffff:0:a00:1 64:ff9b::a00:1
    64:ff9b:1::1 2001::1 2001:db8::1 2002:a00:1:: fc00::1 fd00:ec2::254 fe80::1%eth0 fec0::1 ff02::1 010.0.0.1 a.example`;
  expect(open.filter(isPublicAddress)).toEqual(open);
  expect(closed.split(/\s+/).filter(isPublicAddress)).toEqual([]);
});

describe("a form's URL", () => {
  const names = { "id.example": ["2606:4700::1111", "8.8.8.8"], "mixed.example": ["8.8.8.8", "10.0.0.1"] };
  const check = (url) => checkGuardedUrl(url, { resolve: async (name) => names[name].slice() });

  test.each([
    ["id.example", "url_invalid"],
    ["file:///a", "url_invalid"],
    ["https://me:hush@id.example", "url_invalid"],
    [`https://id.example/${"a".repeat(2048)}`, "url_invalid"],
    ["http://id.example", "url_not_https"],
    ["https://mixed.example", "url_not_public"],
    ["https://unknown.example", "url_not_public"],
    ["https://0xa.1", "url_not_public"],
    ["https://[::ffff:10.0.0.1]", "url_not_public"],
  ])("is refused (%#)", async (url, error) => expect(await check(url)).toEqual({ ok: false, error }));

  test("passes if every address of its host is public", async () => {
    expect(await check("https://id.example/a")).toMatchObject({ ok: true, address: "8.8.8.8" });
  });
});

test("loopback gets no connection, however it is written, and though another port is listed", async () => {
  await listedServer();
  const server = await listen(createServer());
  for (const host of ["127.0.0.1", "localhost", "2130706433", "0x7f.1", "[::ffff:127.0.0.1]"]) {
    const fetched = guardedFetch(`https://${host}:${server.port}`);
    await expect(fetched).rejects.toMatchObject({ reason: "url_not_public" });
  }
  const named = guardedFetch(`https://id.invalid:${server.port}`, {}, { resolve: async () => ["127.0.0.1"] });
  await expect(named).rejects.toMatchObject({ reason: "url_not_public" });
  expect(server.connections).toBe(0);
});

test("a name is looked up once, and TLS asks the checked address for that name", async () => {
  const { names, port } = await nameRecorder();
  let lookups = 0;
  const network = { resolve: async () => (lookups++ ? [] : ["127.0.0.1"]), isPublic: () => true };
  await expect(guardedFetch(`https://id.invalid:${port}`, {}, network)).rejects.toThrow();
  expect({ names, lookups }).toEqual({ names: ["id.invalid"], lookups: 1 });
});

test("a listed origin is fetched as fetch would", async () => {
  const origin = await listedServer((request, response) => {
    response.writeHead(201, { "x-seen": `${request.method} ${request.url} ${request.headers["content-type"]}` });
    request.pipe(response);
  });
  const response = await guardedFetch(`${origin}/a?b`, { method: "POST", body: new URLSearchParams({ c: "d" }) });
  expect([response.status, await response.text()]).toEqual([201, "c=d"]);
  expect(response.headers.get("x-seen")).toMatch(/^POST \/a\?b application\/x-www-form-urlencoded/);
});

test("a redirect, a large answer and a slow one are given up", async () => {
  const origin = await listedServer(({ url }, response) => {
    if (url === "/moved") response.writeHead(302, { location: "/" }).end();
    else if (url !== "/silent") response.write(url === "/large" ? "a".repeat(2 ** 20 + 1) : "a");
  });
  await expect(guardedFetch(`${origin}/moved`)).rejects.toMatchObject({ reason: "redirected" });
  await expect(guardedFetch(`${origin}/large`)).rejects.toMatchObject({ reason: "too_large" });
  await expect(guardedFetch(`${origin}/slow`, {}, { deadlineMs: 50 })).rejects.toThrow("The time ran out");
  await expect(guardedFetch(`${origin}/silent`, { signal: AbortSignal.timeout(20) })).rejects.toThrow(/timeout/);
});

test("an outbound proxy is given the checked address, never the name", async () => {
  const [proxy, { names, port }] = [await startTunnel(), await nameRecorder()];
  onTestFinished(() => void proxy.stop());
  useSettings({ HTTPS_PROXY: `http://${proxy.host}`, NO_PROXY: "", no_proxy: "" });
  // 127.0.0.1 in a spelling that does not bypass the proxy.
  const resolve = async () => ["::ffff:7f00:1"];
  const [url, target] = [`https://id.invalid:${port}`, `[::ffff:7f00:1]:${port}`];
  proxy.routes[target] = port;

  await expect(guardedFetch(url, {}, { resolve })).rejects.toMatchObject({ reason: "url_not_public" });
  expect(proxy.asked).toEqual([]);
  await expect(guardedFetch(url, {}, { resolve, isPublic: () => true })).rejects.toThrow();
  expect(proxy.asked).toMatchObject([{ target }]);
  expect(names).toEqual(["id.invalid"]);
});
