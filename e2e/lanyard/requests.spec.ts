import { once } from "node:events";
import { request } from "node:http";
import { connect, createServer } from "node:net";
import { pipeline } from "node:stream";
import { freePort, loopback } from "@/lib/dev/ports";
import { NO_SCRIPT_POLICY } from "@/lib/http/no-script-policy";
import { expect, test } from "@/lib/testing/fixtures";

/** Sends the start of a body, and never its end. An answer shows that nothing waited for the rest. */
async function answerToStartOf(url, headers, bytes = 100_000) {
  const sending = request(url, { method: "POST", headers }).on("error", () => {});
  sending.write(Buffer.alloc(bytes, "x"));
  const [response] = await once(sending, "response", { signal: AbortSignal.timeout(20_000) });
  sending.destroy();
  return response;
}

test("a large body is answered before it has arrived, whatever its type", async ({ app }) => {
  for (const type of ["multipart/form-data; boundary=x", "application/x-www-form-urlencoded", "text/plain"]) {
    for (const length of [{ "content-length": 12e6 }, { "transfer-encoding": "chunked" }]) {
      const headers = { "content-type": type, ...length };
      for (const path of ["/sign-in/start", "/sign-up/submit", "/api/v1/token"]) {
        const { statusCode } = await answerToStartOf(app.url + path, {
          ...headers,
          origin: app.url,
          "next-action": "1",
        });
        expect(statusCode, `${type} to ${path}`).toBe(413);
      }
      for (const path of ["/sign-in", "/nothing-here"]) {
        // In an app with server actions, Next.js takes this type for one. It reads 1 MB, and then fails with a 500.
        const mayBeAction = type.startsWith("multipart");
        const response = await answerToStartOf(app.url + path, headers, mayBeAction ? 1_100_000 : undefined);
        if (!mayBeAction) expect(response.statusCode, `${type} to ${path}`).toBeLessThan(500);
        expect(response.headers["content-security-policy"]).toBe(NO_SCRIPT_POLICY);
      }
    }
  }
});

test("a small body that is no plain form still passes through proxy.ts", async ({ request }) => {
  const response = await request.post("/sign-in", { data: "x".repeat(59_999) });
  expect(response.headers()["content-security-policy"]).toContain("script-src 'nonce-");
});

test("a path that cannot be decoded is not found", async ({ page, signInAs }) => {
  await signInAs({ roles: ["Admin"] });
  const starts = ["/", "/users/", "/admin/users/", "/api/auth/callback/", "/api/v1/grants/", "/_next/static/"];
  for (const path of starts.flatMap((start) => ["%zz", "%", "%ff", "%E0%A4%A"].map((end) => start + end))) {
    for (const method of ["GET", "POST"]) {
      const response = await page.request.fetch(path, { method, form: method === "POST" ? { a: "b" } : undefined });
      expect([400, 404], `${method} ${path}`).toContain(response.status());
    }
  }
  for (const path of starts.flatMap((start) => ["%00", "%25zz", "%C3%A9"].map((end) => start + end))) {
    expect((await page.request.get(path)).status(), path).toBeLessThan(500);
  }
});

test("without a database, even the first page is a 503", async ({ page, startApp }) => {
  const app = await startApp({ DATABASE_URL: `postgres://${loopback}:${await freePort()}/none` });
  for (const path of ["/", "/sign-in", "/profile"]) {
    const response = await page.goto(app.url + path);
    expect([response.status(), response.headers()["retry-after"]], path).toEqual([503, "5"]);
    await expect(page.getByRole("heading")).toHaveText("The service is unavailable");
  }
});

test("pages follow the database down and up again, and ask it nothing while it is well", async ({
  request,
  databaseUrl,
  startApp,
}) => {
  const [real, relayed] = [new URL(databaseUrl), new URL(databaseUrl)];
  const sockets = [];
  let sent = 0;
  const relay = createServer((socket) => {
    sockets.push(socket.on("data", (bytes) => (sent += bytes.length)));
    pipeline(socket, connect(Number(real.port), real.hostname), socket, () => {});
  });
  const port = await freePort();
  relayed.host = `${loopback}:${port}`;
  relay.listen(port, loopback).unref();
  const app = await startApp({ DATABASE_URL: relayed.href });
  const status = async () => (await request.get(`${app.url}/sign-in`)).status();

  expect(await status()).toBe(200);
  sent = 0;
  expect([await status(), await status(), sent]).toEqual([200, 200, 0]);

  relay.close();
  for (const socket of sockets) socket.destroy();
  await expect.poll(status).toBe(503);
  relay.listen(port, loopback).unref();
  await expect.poll(status, { timeout: 5_000 }).toBe(200);
  relay.close();
});
