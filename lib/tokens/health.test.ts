import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { listen, loopback } from "@/lib/dev/ports";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { table } from "@/lib/platform/db/table";
import { count } from "@/lib/platform/metrics/metrics";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useSettings, useStandIn } from "@/lib/testing/world";
import { useBuiltIn } from "@/tools/testing/built-in";
import { signInForGrant } from "@/tools/testing/grants";
import { LIVE_COUNT_LIMIT } from "./count-grants";
import { findClientHealth, findProviderHealth } from "./health";
import { observeProviders } from "./health-metrics";

let acme;

beforeEach(async () => {
  acme = await useStandIn();
  await db().user.deleteMany();
  await db().providerFailure.deleteMany();
  await db().grantCount.deleteMany();
});

async function health() {
  await finishBackgroundWork();
  return (await findProviderHealth()).providers.find(({ id }) => id === "acme");
}

test("each grant is counted in its state, with the last error", async () => {
  const grants = [];
  for (let index = 0; index < 6; index++) grants.push(await signInForGrant(acme));
  const [failing, revoked, ranOut, moved, tokenless] = grants;
  await ranOut.change({ refresh_token: null, expires_at: 1 });
  await moved.change({ issuer: "https://old.example.com" });
  await tokenless.change({ access_token: null, refresh_token: null });
  await failing.expire();
  acme.next("refresh", { status: 503 });
  await failing.token();
  expect((await health()).lastError.error).toContain("503");
  await revoked.expire();
  acme.revoke(revoked.person);
  await revoked.token();

  const found = await health();
  expect(found).toMatchObject({ working: 1, failing: 1, dead: 3, problem: undefined });
  expect(found.lastError).toEqual({
    at: (await revoked.row()).failingSince,
    error: expect.stringContaining("invalid_grant"),
  });
});

test.each(["sign-in", "refresh"])("a secret that is refused at a %s shows until it works again", async (step) => {
  const grant = await signInForGrant(acme);
  await grant.expire();
  const attempt = () => (step === "refresh" ? grant.token() : new TestBrowser().signIn(acme, grant.person));
  useSettings({ AUTH_ACME_SECRET: "an-expired-secret" });
  await attempt();
  expect(await health()).toMatchObject({
    problem: "refused",
    lastError: { error: expect.stringContaining("invalid_client") },
  });

  useSettings({ AUTH_ACME_SECRET: acme.options.clientSecret });
  await grant.change({ retryAt: null });
  await attempt();
  expect(await health()).toMatchObject({ problem: undefined, lastError: undefined, working: 1 });
});

test.each(["github", "facebook", "microsoft", "slack", "atlassian", "strava", "x"])(
  "%s's words for a wrong secret are understood at a sign-in",
  async (id) => {
    const standIn = await useBuiltIn(id, {}, { SECRET: "an-expired-secret" });
    await new TestBrowser().signIn(standIn);
    await finishBackgroundWork();
    expect((await findClientHealth()).filter(({ problem }) => problem)).toMatchObject([{ id, problem: "refused" }]);
  },
);

test("a secret's date shows before any request fails", async () => {
  for (const [days, problem] of [
    [-2, "expired"],
    [10, "expiring"],
    [60, undefined],
  ]) {
    useSettings({ AUTH_ACME_SECRET_EXPIRES: new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10) });
    expect((await health()).problem).toBe(problem);
  }
});

test("a large count is reused, and renewed in the background", async () => {
  const { userId, row, change } = await signInForGrant(acme);
  await db().$executeRaw`
    INSERT INTO ${table("Account")} (id, "userId", type, provider, "providerAccountId", issuer, refresh_token)
    SELECT n, ${userId}, 'oidc', 'acme', n, ${(await row()).issuer}, 'x' FROM generate_series(1, ${LIVE_COUNT_LIMIT}::int) n`;
  expect(await health()).toMatchObject({ working: LIVE_COUNT_LIMIT + 1, dead: 0 });
  await change({ deadAt: new Date() });
  await db().grantCount.updateMany({ data: { dueAt: new Date(0) } });
  expect(await health()).toMatchObject({ dead: 0 });
  expect(await health()).toMatchObject({ working: LIVE_COUNT_LIMIT, dead: 1 });
});

test("the collector gets the counts and the refusal", async () => {
  await signInForGrant(acme);
  useSettings({ AUTH_ACME_SECRET: "an-expired-secret" });
  await new TestBrowser().signIn(acme);
  await finishBackgroundWork();

  let received;
  const collector = createServer(async (request, response) => {
    received = JSON.parse(await text(request));
    response.end();
  });
  onTestFinished(() => void collector.close());
  useSettings({ OTEL_EXPORTER_OTLP_ENDPOINT: `http://${loopback}:${await listen(collector)}` });
  observeProviders();
  count("tests", {});
  await finishBackgroundWork();

  const lines = received.resourceMetrics[0].scopeMetrics[0].metrics.flatMap(({ name, gauge }) =>
    (gauge?.dataPoints ?? []).map(
      ({ attributes, asDouble }) => `${name} ${attributes.map(({ value }) => value.stringValue)} ${asDouble}`,
    ),
  );
  expect(lines).toEqual(
    expect.arrayContaining([
      "lanyard.grants acme,working 1",
      "lanyard.grants acme,dead 0",
      "lanyard.provider.client_refused acme 1",
      expect.stringMatching(/^lanyard.provider.last_error acme,invalid_client \d{10}/),
    ]),
  );
});
