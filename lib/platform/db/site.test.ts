import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { renderToStaticMarkup } from "react-dom/server";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import * as z from "zod";
import { checkBackground } from "@/lib/cli/doctor/database";
import { openToAnySite } from "@/lib/dev/any-site";
import { freePort, loopback } from "@/lib/dev/ports";
import { notify } from "@/lib/jobs/events/notify";
import { keepAlive } from "@/lib/jobs/keep-alive";
import { enqueue } from "@/lib/jobs/queue/enqueue";
import { defineJob } from "@/lib/jobs/queue/job";
import { drain, workOnce } from "@/lib/jobs/queue/worker";
import { rereadClaims } from "@/lib/jobs/reread-claims";
import { retryRevocations } from "@/lib/jobs/retry-revocations";
import { BackgroundNotices } from "@/lib/pages/admin/background-notices";
import { finishBackgroundWork } from "@/lib/platform/background";
import { settings } from "@/lib/platform/config/settings";
import { log } from "@/lib/platform/log/log";
import { setClaim } from "@/lib/sessions/claims/app-claims";
import { signedInBrowser } from "@/lib/testing/browser-session";
import { emptyDatabase } from "@/lib/testing/database";
import { useConfig, useInbox, useSettings, useStandIn } from "@/lib/testing/world";
import { t } from "@/lib/texts";
import { sealToken } from "@/lib/tokens/accounts/grant";
import { retryInterrupted } from "@/lib/tokens/retry-interrupted";
import { deleteUser } from "@/lib/users/delete";
import { signInForGrant } from "@/tools/testing/grants";
import { missSchedules } from "@/tools/testing/schedules";
import { db, pool } from "./client";
import { assignDatabase, findOriginal, recordSite } from "./site";
import { table } from "./table";

const [PRODUCTION, STAGING, THIRD] = [3000, 3001, 3002].map((port) => `http://localhost:${port}`);
const inbox = useInbox();
const never = new AbortController().signal;
const longAgo = new Date(0);

let acme;
beforeEach(async () => {
  acme = await useStandIn("acme", { refresh: "rotate-strict" });
  await emptyDatabase(settings().DATABASE_URL);
  await recordSite();
});

/** The same rows under another AUTH_URL are all that a restored dump is. */
async function openAt(AUTH_URL, more = {}) {
  await finishBackgroundWork();
  useSettings({ AUTH_URL, ...more });
  await recordSite();
}

async function work(...jobs) {
  await missSchedules(...jobs.map(({ name }) => name));
  await db().jobSchedule.deleteMany({ where: { job: "reread-claims" } });
  await workOnce(jobs, never);
  await finishBackgroundWork();
}

const lanyard = async (...args) =>
  (await promisify(execFile)(process.execPath, ["lib/cli/lanyard.js", ...args])).stdout;

test("a copy neither refreshes, rereads nor revokes an inherited grant, until the site has moved", async () => {
  const [kept, deleted] = [await signInForGrant(acme), await signInForGrant(acme)];
  await kept.change({ expires_at: 1, keepAliveAt: longAgo, claimsReadAt: longAgo });
  const { provider, issuer } = await kept.row();
  const { id: organizationId } = await db().organization.create({ data: { slug: "acme", name: "Acme" } });
  const token = (await acme.mintTokens()).refresh_token;
  const refresh_token = sealToken("shared", "refresh_token", token, "SharedGrant");
  const shared = { id: "shared", organizationId, isBot: true, label: "Bot", providerAccountId: "bot", refresh_token };
  await db().sharedGrant.create({ data: { ...shared, provider, issuer, keepAliveAt: longAgo } });
  useConfig({ features: { organizations: true } });
  const calls = acme.requests().length;

  await openAt(STAGING);
  expect(await kept.token()).toEqual({ ok: false, error: "provider_unavailable" });
  await deleteUser(deleted.userId, {});
  for (const job of [keepAlive, retryRevocations, rereadClaims]) await job.run({ signal: never });
  expect(acme.requests().slice(calls)).toEqual([]);

  expect(await lanyard("site", "moved")).toContain(`belongs to ${STAGING}`);
  await work(keepAlive, retryRevocations);
  expect(acme.requests("refresh").map(({ answer }) => answer.status)).toEqual([200, 200]);
  expect(acme.hasGrant(deleted.person)).toBe(false);
});

test("a refresh that was under way at the dump is not tried again by the copy", async () => {
  await (await signInForGrant(acme)).change({ leaseUntil: longAgo });
  await openAt(STAGING);
  await retryInterrupted();
  expect(acme.requests("refresh")).toHaveLength(0);
  await assignDatabase(STAGING);
  await retryInterrupted();
  expect(acme.requests("refresh")).toHaveLength(1);
});

test("an inherited grant that ends on a copy is not marked dead, and its user is not told", async () => {
  const reconnectRequired = vi.fn();
  useConfig({ hooks: { reconnectRequired } });
  const grant = await signInForGrant(acme);
  await grant.change({ refresh_token: null, expires_at: 1 });
  await openAt(STAGING);
  expect(await grant.token()).toEqual({ ok: false, error: "reconnect_required" });
  await finishBackgroundWork();
  expect(await grant.row()).toMatchObject({ deadAt: null });
  expect(reconnectRequired).not.toHaveBeenCalled();
});

test("a grant that is made on a copy works there, and is inherited by a copy of that copy", async () => {
  const inherited = await signInForGrant(acme);
  await openAt(STAGING);
  await signedInBrowser(acme, inherited.person);
  const [own, leaving] = [await signInForGrant(acme), await signInForGrant(acme)];
  for (const grant of [inherited, own]) await grant.expire().then(() => grant.workingToken());
  await deleteUser(leaving.userId, {});
  expect(acme.hasGrant(leaving.person)).toBe(false);

  await openAt(THIRD);
  await own.expire();
  expect(await own.token()).toMatchObject({ ok: false });
  expect(await findOriginal()).toBe(PRODUCTION);
});

test("a sign-in on a copy that brings no refresh token does not make the inherited one its own", async () => {
  const grant = await signInForGrant(acme);
  await openAt(STAGING);
  acme.options.refresh = "none";
  await signedInBrowser(acme, grant.person);
  await grant.expire();
  expect(await grant.token()).toEqual({ ok: false, error: "provider_unavailable" });
  expect(acme.requests("refresh")).toEqual([]);
});

test("inherited mail, events and runs are held while the copy's own go, and follow once the site has moved", async () => {
  const { userId } = await signInForGrant(acme);
  const seen = [];
  const job = defineJob({ name: "note", payload: z.string(), run: ({ payload }) => seen.push(`job ${payload}`) });
  const digest = defineJob({ name: "digest", cron: "0 0 1 1 *", run: () => seen.push("digest") });
  const { SMTP_URL } = settings();
  async function cause(site) {
    await setClaim(userId, "site", site);
    await notify(`${site}@example.com`, "password_changed");
    await enqueue(job, site);
    await finishBackgroundWork();
    await db().delivery.updateMany({ data: { dueAt: longAgo } });
  }
  useSettings({ SMTP_URL: `smtp://${loopback}:${await freePort()}` });
  useConfig({ events: { claimsChanged: () => Promise.reject(new Error("Down.")) } });
  await cause("production");
  useConfig({ events: { claimsChanged: ({ claims }) => seen.push(`event ${claims.site}`) } });

  // A dump that is restored under a running worker is a copy before anything has recorded that.
  useSettings({ AUTH_URL: STAGING, SMTP_URL });
  await drain(job, never);
  await recordSite();
  await cause("staging");
  await work(job, digest);
  expect(seen.splice(0)).toEqual(["event staging", "job staging"]);
  expect(await inbox.mails("staging@example.com")).toHaveLength(1);
  expect(await inbox.mails("production@example.com")).toEqual([]);

  await assignDatabase(STAGING);
  await work(job);
  expect(seen.sort()).toEqual(["event production", "job production"]);
  expect(await inbox.mails("production@example.com")).toHaveLength(1);
});

test("migrate, the log, doctor and /admin say that it is a copy", async () => {
  const page = async () => renderToStaticMarkup(await BackgroundNotices({ t }));
  await work();
  expect([await checkBackground(), await page()]).toEqual([[], ""]);

  useSettings({ AUTH_URL: STAGING });
  const migrated = await lanyard("migrate");
  const warn = vi.spyOn(log, "warn");
  onTestFinished(() => warn.mockRestore());
  await work();
  await work();
  expect(warn).toHaveBeenCalledOnce();
  for (const text of [migrated, warn.mock.calls[0][0], (await checkBackground())[0].text, await page()]) {
    expect(text).toMatch(/is a copy of http:\/\/localhost:3000\..*lanyard site moved/);
  }
});

test("a dump with no record belongs to the first site that uses it, until it is called a copy", async () => {
  const grant = await signInForGrant(acme);
  await db().lanyardSite.deleteMany();
  await openAt(STAGING);
  expect(await findOriginal()).toBeUndefined();
  expect(await lanyard("site", "copied-from", `${PRODUCTION}/`)).toContain(`a copy of ${PRODUCTION}.`);
  await grant.expire();
  expect(await grant.token()).toMatchObject({ ok: false });
});

test("staging's stray visit to production's database does not make later grants its own", async () => {
  await openAt(STAGING);
  await openAt(PRODUCTION);
  const grant = await signInForGrant(acme);
  await openAt(STAGING);
  await grant.expire();
  expect(await grant.token()).toMatchObject({ ok: false });
});

test("neither the previews' own database nor the embedded one becomes a copy", async () => {
  await db().lanyardSite.deleteMany();
  for (const url of [STAGING, THIRD]) await openAt(url, { VERCEL_ENV: "preview" });
  expect(await findOriginal()).toBeUndefined();

  await openToAnySite(settings().DATABASE_URL);
  onTestFinished(() => pool().query(`DROP FUNCTION ${table("skip_site")} CASCADE`));
  for (const url of [STAGING, THIRD]) await openAt(url, { VERCEL_ENV: "" });
  expect(await findOriginal()).toBeUndefined();
});
