import { renderToStaticMarkup } from "react-dom/server";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { checkBackground } from "@/lib/cli/doctor/database";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { queueSchema } from "@/lib/jobs/queue/boss";
import { enqueue } from "@/lib/jobs/queue/enqueue";
import { workOnce } from "@/lib/jobs/queue/worker";
import { BackgroundNotices } from "@/lib/pages/admin/background-notices";
import { settings } from "@/lib/platform/config/settings";
import { db, pool } from "@/lib/platform/db/client";
import { findProvider } from "@/lib/providers/registry";
import { emptyDatabase } from "@/lib/testing/database";
import { useSettings, useStandIn } from "@/lib/testing/world";
import { t } from "@/lib/texts";
import { sealToken } from "@/lib/tokens/accounts/grant";
import { queueRevocation } from "@/lib/tokens/revoke";
import { signInForGrant } from "@/tools/testing/grants";
import { rereadClaims } from "./reread-claims";
import { retryRevocations } from "./retry-revocations";

const never = new AbortController().signal;
const daysAgo = (days) => new Date(Date.now() - days * 24 * 60 * 60_000);

let bad;
let good;
beforeEach(async () => {
  [bad, good] = [await useStandIn("bad"), await useStandIn("good")];
  await emptyDatabase(settings().DATABASE_URL);
});

async function seedAccounts(standIn, count, more = {}) {
  const { id: userId } = await db().user.create({ data: {} });
  const data = [];
  standIn.options.kind = "oauth2"; // Spares signing ID tokens that nobody reads.
  for (let number = 0; number < count; number++) {
    const [id, person] = [`${standIn.id}-${number}`, makePerson()];
    const minted = await standIn.mintTokens(person);
    const tokens = ["access_token", "refresh_token"].map((name) => [name, sealToken(id, name, minted[name])]);
    const identity = { type: "oidc", provider: standIn.id, providerAccountId: person.sub, issuer: standIn.url };
    data.push({ id, userId, ...identity, ...Object.fromEntries(tokens), claimsReadAt: daysAgo(1), ...more });
  }
  standIn.options.kind = "oidc";
  await db().account.createMany({ data });
}

const countRead = (provider) => db().account.count({ where: { provider, claimsReadAt: { gt: daysAgo(0.5) } } });
const reread = () => enqueue(rereadClaims).then(() => workOnce([rereadClaims], never));

/** Holds every call until the function that it gives is called. */
function hang(standIn, endpoint) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  standIn.always(endpoint, { wait: () => released });
  onTestFinished(release);
  return release;
}

test("a provider that hangs in every part keeps no other's claims from being read", async () => {
  await seedAccounts(bad, 50);
  await seedAccounts(good, 50);
  const release = hang(bad, "userinfo");
  const run = reread();
  await expect.poll(() => countRead("good")).toBe(50);
  release();
  expect(await run).toEqual({ "reread-claims": "done" });
  // So none of its calls had run out of time.
  expect(await countRead("bad")).toBe(50);
});

test("a provider that hangs holds up no other's revocations", async () => {
  for (const standIn of [bad, good]) {
    for (let number = 0; number < 12; number++) {
      const grant = { issuer: standIn.url, providerAccountId: String(number) };
      await queueRevocation(db(), findProvider(standIn.id), grant, { refreshToken: "a-token" });
    }
  }
  const release = hang(bad, "revoke");
  const run = retryRevocations.run({ signal: never });
  await expect.poll(() => db().revocation.count({ where: { provider: "good" } })).toBe(0);
  release();
  await run;
  expect(await db().revocation.count()).toBe(0);
});

test.each([
  ["userinfo", {}],
  ["refresh", { expires_at: 1 }],
])("a 429 from %s pauses that provider in every part, for as long as it asks", async (endpoint, more) => {
  await seedAccounts(bad, 90, more);
  await seedAccounts(good, 10);
  const mend = bad.always(endpoint, { status: 429, headers: { "retry-after": "3000" } });
  await reread();
  await reread();
  expect(bad.requests(endpoint).length).toBeLessThanOrEqual(10);
  expect(await countRead("good")).toBe(10);

  mend();
  await db().account.updateMany({ data: { retryAt: null } });
  for (const [seconds, read] of [
    [2900, 0],
    [200, 90],
  ]) {
    await pool().query(`UPDATE ${queueSchema()}.job SET start_after = start_after - interval '${seconds} seconds'`);
    await workOnce([rereadClaims], never);
    expect(await countRead("bad")).toBe(read);
  }
});

test("X and Strava opt out of being read again, and a setting decides otherwise", async () => {
  const clients = ["X", "STRAVA"].flatMap((id) => ["ID", "SECRET"].map((name) => [`AUTH_${id}_${name}`, "made-up"]));
  useSettings(Object.fromEntries(clients));
  expect(["x", "strava"].map((id) => findProvider(id).rereadsClaims)).toEqual([false, false]);
  useSettings({ AUTH_X_REREAD_CLAIMS: "true", AUTH_BAD_REREAD_CLAIMS: "false" });
  expect(findProvider("x").rereadsClaims).toBe(true);

  for (const standIn of [bad, good]) await seedAccounts(standIn, 1);
  await reread();
  expect([bad.requests("userinfo").length, await countRead("good")]).toEqual([0, 1]);
});

test("doctor and /admin say that no job has run for a week, and that claims are stale", async () => {
  const page = async () => renderToStaticMarkup(await BackgroundNotices({ t }));
  await signInForGrant(good);
  expect([await checkBackground(), await page()]).toEqual([[], ""]);
  await db().user.updateMany({ data: { createdAt: daysAgo(2) } });
  expect(await checkBackground()).toMatchObject([{ level: "warning", text: expect.stringContaining("No job has") }]);

  await workOnce([retryRevocations], never);
  await db().jobSchedule.updateMany({ data: { firedAt: daysAgo(8) } });
  await db().account.updateMany({ data: { claimsReadAt: daysAgo(8) } });
  expect(await checkBackground()).toMatchObject([{ level: "fault", text: expect.stringContaining("stale: 1") }]);
  expect(await page()).toMatch(/No job has run since.*claims of 1 account are stale/);

  await workOnce([retryRevocations], never);
  expect([await checkBackground(), await page()]).toEqual([[], ""]);
});
