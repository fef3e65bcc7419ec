import pg from "pg";
import { describe, expect, onTestFinished, test } from "vitest";
import { finishBackgroundWork } from "@/lib/platform/background";
import { settings } from "@/lib/platform/config/settings";
import { TestBrowser } from "@/lib/testing/browser-session";
import { setReadOnly } from "@/lib/testing/database";
import { useConfig, useSettings, useStandIn } from "@/lib/testing/world";
import { makeKey } from "@/tools/testing/api-keys";
import { useDatabase } from "@/tools/testing/connections";
import { signInForGrant } from "@/tools/testing/grants";
import { db, pool } from "./client";
import { isDatabaseDown, isReadOnly } from "./errors";
import { table } from "./table";

const SERVICE_API_KEY = "a-service-key-for-tests-only-0123456789";
const bearing = (token) => new TestBrowser({ authorization: `Bearer ${token}` });
const writes = () => [
  db().user.create({ data: {} }),
  db().$transaction((tx) => tx.user.create({ data: {} })),
  db().$executeRaw`DELETE FROM ${table("User")} WHERE false`,
  pool().query(`DELETE FROM ${table("User")} WHERE false`),
];

async function whileReadOnly(work) {
  await setReadOnly(settings().DATABASE_URL, true);
  try {
    await work();
  } finally {
    await setReadOnly(settings().DATABASE_URL, false);
  }
}

// PGlite has one backend, which cannot be locked out or reconnected to.
describe.runIf(process.env.TEST_DATABASE_URL)("a database that takes no writes", () => {
  test("while it is read-only, reads go on, writes answer 503, and readiness says so", async () => {
    useConfig({ features: { apiKeys: true } });
    useSettings({ SERVICE_API_KEY });
    const acme = await useStandIn("acme", {}, { EXPOSE_TOKEN: "true" });
    const [due, expired] = [await signInForGrant(acme), await signInForGrant(acme)];
    const key = await makeKey(due.browser);
    await due.change({ expires_at: Math.floor(Date.now() / 1000) + 55, tokenIssuedAt: new Date(0) });
    await expired.expire();
    const ready = async () => (await new TestBrowser().fetch("/api/health/ready")).json();

    await whileReadOnly(async () => {
      expect(await ready()).toEqual({ ok: true, readOnly: true });
      expect((await bearing(key).fetch("/api/me")).status).toBe(200);
      expect(acme.accepts((await due.browser.session()).accessToken)).toBe(true);
      expect(await expired.browser.session()).toMatchObject({ tokenError: "provider_unavailable" });
      const released = await bearing(SERVICE_API_KEY).fetch(`/api/v1/users/${due.userId}/tokens/acme`, {
        method: "POST",
      });
      expect(released.status).toBe(200);

      expect((await due.browser.post("/profile/name", { name: "Mira" })).response.status).toBe(503);
      expect(await Promise.all(writes().map((write) => write.catch(isReadOnly)))).toEqual([true, true, true, true]);
      expect(acme.requests("refresh")).toEqual([]);
    });

    await finishBackgroundWork();
    expect(await ready()).toEqual({ ok: true });
    expect(await db().auditEvent.count({ where: { type: "token_released", userId: due.userId } })).toBe(1);
  });

  async function whileLocked(work) {
    const holder = new pg.Client(settings().DATABASE_URL);
    await holder.connect();
    onTestFinished(() => holder.end());
    await holder.query(`BEGIN; LOCK ${table("Account")}, ${table("User")}`);
    await work();
    await holder.query("COMMIT");
  }

  test.each([
    ["it is read-only", whileReadOnly],
    ["a lock meets statement_timeout", whileLocked],
  ])("an answer that arrives while %s is saved afterwards", async (_name, whileUnwritable) => {
    useDatabase(settings().DATABASE_URL, { statement_timeout: "300" });
    const acme = await useStandIn("acme", { refresh: "rotate-strict" });
    const grant = await signInForGrant(acme);
    await grant.expire();
    const held = acme.hold("refresh", { when: "after" });
    const token = grant.token();
    await held.arrived;

    await whileUnwritable(async () => {
      held.release();
      for (const _round of [1, 2]) {
        expect(await Promise.all(writes().map((write) => write.catch(isDatabaseDown)))).toEqual([
          true,
          true,
          true,
          true,
        ]);
      }
    });
    expect(await token).toMatchObject({ ok: true });
    expect(acme.accepts(await grant.refreshToken())).toBe(true);
  });
});
