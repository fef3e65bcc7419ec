import { once } from "node:events";
import type { Page } from "@playwright/test";
import pg from "pg";
import { freePort, loopback } from "@/lib/dev/ports";
import { makePerson, startStandIn } from "@/lib/dev/stand-ins/generic";
import { db } from "@/lib/platform/db/client";
import { query } from "@/lib/platform/db/query";
import { table } from "@/lib/platform/db/table";
import { createTestDatabase } from "@/lib/testing/database";
import { test as base, expect } from "@/lib/testing/fixtures";
import { testSettings } from "@/lib/testing/settings";
import { startApp } from "@/lib/testing/stack";
import { expectHeading, press } from "@/lib/testing/steps";
import { hasFront, hasPgBouncer, startNginx, startPgBouncer } from "@/tools/testing/front";

const test = base.extend<{ acme: Awaited<ReturnType<typeof startStandIn>>; defer(stop: () => unknown): void }>({
  async acme({ defer }, use) {
    const acme = await startStandIn({ refresh: "rotate-strict" });
    acme.person = makePerson();
    defer(() => acme.stop());
    await use(acme);
  },
  async defer({ app: _ }, use) {
    const stops: (() => unknown)[] = [];
    await use((stop) => stops.unshift(stop));
    for (const stop of stops) await stop();
  },
});

test.use({ ignoreHTTPSErrors: true });

const trusted = { AUTH_ACME_TRUST_EMAIL: "true", AUTH_ACME_EXPOSE_TOKEN: "true" };

async function pressAcme(page: Page, origin: string) {
  await page.goto(`${origin}/sign-in?returnTo=/profile`);
  await page.locator('button[name="provider"][value="acme"]').click();
}

async function finishWelcome(page: Page, origin: string) {
  await page.locator('form[action="/sign-in/welcome/submit"] [name="name"]').press("Enter");
  await expect(page).toHaveURL(`${origin}/profile`);
}

test("two processes behind nginx, TLS and PgBouncer act as one app", async ({ page, context, stack, acme, defer }) => {
  test.skip(!hasFront, "It needs nginx, pgbouncer and TEST_DATABASE_URL.");
  const [port, poolerPort, ...ports] = [await freePort(), await freePort(), await freePort(), await freePort()];
  const origin = `https://localhost:${port}`;
  const callback = `${origin}/api/auth/callback/acme`;
  Object.assign(acme.options, { consentPage: true, redirectUris: [callback] });

  let pooler = await startPgBouncer(poolerPort, stack.database.url);
  defer(() => pooler.stop());
  defer((await startNginx(port, ports)).stop);
  const settings = {
    ...stack.settings,
    ...acme.env("ACME"),
    ...trusted,
    AUTH_URL: origin,
    AUTH_RATE_LIMIT: "on",
    DATABASE_URL: pooler.url,
    CLIENT_IP_HEADER: "x-real-ip",
  };
  const first = await startApp(settings, ports[0]);
  defer(first.stop);
  const session = () => context.request.get(`${origin}/api/auth/session`);

  await test.step("a sign-in starts on one, and ends on the other", () => pressAcme(page, origin));
  await page.getByRole("button", { name: "Approve" }).waitFor();
  await first.stop();
  const second = await startApp(settings, ports[1]);
  defer(second.stop);
  await page.getByRole("button", { name: "Approve" }).click();
  await finishWelcome(page, origin);

  const cookie = (await context.cookies()).find(({ name }) => name === "__Host-lanyard.session");
  expect(cookie).toMatchObject({ secure: true, httpOnly: true, sameSite: "Lax", path: "/" });

  await test.step("a client's own Host and X-Forwarded headers change nothing", async () => {
    const headers = { host: "other.example", "x-forwarded-host": "other.example", "x-real-ip": "192.0.2.1", origin };
    const options = { headers, maxRedirects: 0 };
    const start = await context.request.post(`${origin}/sign-in/start`, { ...options, form: { provider: "acme" } });
    expect(new URL(String(start.headers().location)).searchParams.get("redirect_uri")).toBe(callback);
    const back = await context.request.get(`${callback}?state=old`, options);
    expect(new URL(String(back.headers().location)).origin).toBe(origin);
    const ips = await db().$queryRaw`SELECT DISTINCT ip FROM ${table("AuditEvent")} WHERE ip IS NOT NULL`;
    expect(ips).toEqual([{ ip: loopback }]);
  });

  await test.step("jobs run through the pooler", async () => {
    const headers = { authorization: `Bearer ${stack.settings.CRON_SECRET}` };
    const { jobs } = await (await context.request.get(`${origin}/api/cron`, { headers })).json();
    expect(jobs["keep-alive"]).toBe("done");
  });

  await test.step("while the database is down it answers 503, and afterwards the same cookie works", async () => {
    await pooler.stop();
    expect((await session()).status()).toBe(503);
    expect((await context.request.get(`${origin}/api/health/ready`)).status()).toBe(503);
    expect((await context.request.get(`${origin}/api/health/live`)).status()).toBe(200);
    await page.reload();
    await expect(page.getByRole("main")).toContainText(/unavailable/i);

    pooler = await startPgBouncer(poolerPort, stack.database.url);
    expect((await (await session()).json()).user.name).toBe(acme.person.name);
  });

  await test.step("past Next.js's greeting, the log is JSON without secrets", async () => {
    const log = second.output();
    const lines = log.slice(log.indexOf("{")).trim().split("\n");
    expect(lines.map((line) => JSON.parse(line).level)).toContain("error");
    const { accessToken } = await (await session()).json();
    for (const secret of [accessToken, cookie?.value, acme.options.clientSecret]) expect(log).not.toContain(secret);
  });
});

test("the main job works outside UTC, in a schema of its own, behind PgBouncer", async ({
  page,
  databaseUrl,
  startApp,
  acme,
  defer,
}) => {
  test.skip(!hasPgBouncer, "It needs pgbouncer and TEST_DATABASE_URL.");
  const pooler = await startPgBouncer(await freePort(), databaseUrl);
  defer(pooler.stop);
  const plain = new pg.Client(pooler.url);
  await plain.connect();
  const host = await plain.query(`SELECT current_setting('timezone') AS zone, to_regclass('"User"') AS users`);
  await plain.end();
  expect(host.rows).toEqual([{ zone: "Pacific/Chatham", users: null }]);

  const other = await startStandIn();
  defer(() => other.stop());
  other.person = makePerson();
  const app = await startApp({
    ...acme.env("ACME"),
    ...other.env("OTHER"),
    ...trusted,
    AUTH_ACME_CLAIMS: "full_name=name",
    AUTH_RATE_LIMIT: "on",
    DATABASE_URL: pooler.url,
    TZ: "America/New_York",
  });
  const session = async () => (await page.request.get(`${app.url}/api/auth/session`)).json();

  await pressAcme(page, app.url);
  await finishWelcome(page, app.url);
  await expect(page.getByRole("row", { name: "full_name" })).toContainText(String(acme.person.name));

  await test.step("a fresh sign-in is recent enough to link an account", async () => {
    await page.goto(`${app.url}/link-account`);
    await press(page, "Link Other");
    await expect(page.getByText("Your account at Other is linked.")).toBeVisible();
  });

  const { user, accessToken: first } = await session();
  const where = { userId: user.id };
  await test.step("an expired token is refreshed", async () => {
    await db().account.updateMany({ where, data: { expires_at: 1 } });
    expect([first, undefined]).not.toContain((await session()).accessToken);
  });

  await test.step("after eleven minutes the token is shown only once the user has confirmed", async () => {
    await db().session.updateMany({ where, data: { authenticatedAt: new Date(Date.now() - 660_000) } });
    await page.goto(`${app.url}/profile`);
    await page.getByRole("button", { name: "Reveal" }).first().click();
    await expectHeading(page, "Confirm that it is you");
    await press(page, "Continue with Acme");
    await page.locator("#tokens code").waitFor();
    await expect(page.locator("#tokens code")).toHaveText((await session()).accessToken);
  });
});

test("SIGTERM waits for a request under way, and for a refresh that outlasts it", async ({ page, startApp, acme }) => {
  const app = await startApp({ ...acme.env("ACME"), ...trusted });
  await pressAcme(page, app.url);
  await finishWelcome(page, app.url);
  await page.goto("about:blank");
  const where = { provider: "acme", providerAccountId: acme.person.sub };
  const [before] = await db().account.updateManyAndReturn({ where, data: { expires_at: 1 } });

  const refresh = acme.hold("refresh", { when: "after" });
  const request = page.request.get(`${app.url}/api/auth/session`);
  await refresh.arrived;
  const exited = once(app.program, "exit");
  app.program.kill("SIGTERM");
  expect(await (await request).json()).toMatchObject({ tokenError: "provider_unavailable" });
  await page.waitForTimeout(500); // Time enough to exit, if it did not wait.
  refresh.release();
  await exited;

  const after = await db().account.findFirstOrThrow({ where });
  expect(after.refresh_token).not.toBe(before?.refresh_token);
  expect(Number(after.expires_at)).toBeGreaterThan(Date.now() / 1000);
});

test("SIGTERM ends an app whose callers keep their connections busy", async ({ startApp }) => {
  const app = await startApp({});
  let answers = 0;
  async function ask() {
    for (;;) {
      await (await fetch(`${app.url}/api/health/ready`)).text();
      answers += 1;
    }
  }
  const callers = Promise.allSettled(Array.from({ length: 10 }, ask));
  await expect.poll(() => answers).toBeGreaterThan(50);
  app.program.kill("SIGTERM");
  await expect.poll(() => app.program.exitCode).toBe(143);
  await callers;
});

test("a preview with its own database signs in through staging", async ({ page, startApp, acme, defer }) => {
  const database = await createTestDatabase();
  defer(database.stop);
  const [port, stagingPort] = [await freePort(), await freePort()];
  const shared = { ...acme.env("ACME"), ...trusted, AUTH_REDIRECT_PROXY_URL: `http://localhost:${stagingPort}` };
  const origin = `http://${loopback}:${port}`;
  await startApp({ ...shared, AUTH_URL: origin, DATABASE_URL: database.url }, port);
  // Staging's own database does not answer, so it cannot have looked anything up.
  const DATABASE_URL = `postgres://${loopback}:${await freePort()}/none`;
  const staging = await startApp({ ...shared, AUTH_PREVIEW_ORIGINS: origin, DATABASE_URL }, stagingPort);
  acme.options.redirectUris = [`${staging.url}/api/auth/callback/acme`];

  await pressAcme(page, origin);
  await finishWelcome(page, origin);
});

test("wrong settings stop the start, with one list", async ({ startApp }) => {
  const started = startApp({ AUTH_URL: "https://example.com/portal", AUTH_TOKEN_KEYS: "", AUTH_GOOGLE_ID: "id" });
  await expect(started).rejects.toThrow(/- AUTH_TOKEN_KEYS is not set.*\n.*- AUTH_URL must .*\n.*- AUTH_GOOGLE_SECRET/);
});

test("a fresh deployment has no user, and no provider that its owner did not set", async ({ page, defer }) => {
  const database = await createTestDatabase();
  defer(database.stop);
  const port = await freePort();
  const app = await startApp(
    { ...testSettings, AUTH_URL: `http://localhost:${port}`, DATABASE_URL: database.url },
    port,
  );
  defer(app.stop);

  await page.goto(`${app.url}/sign-in`);
  await expect(page.getByRole("heading", { name: "Sign in" })).toBeVisible();
  await expect(page.locator("button[name=provider]")).toHaveCount(0);
  expect(await query(database.url, `SELECT id FROM ${table("User", database.url)}`)).toEqual([]);
});
