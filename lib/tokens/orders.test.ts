import fc from "fast-check";
import { expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useStandIn } from "@/lib/testing/world";
import { signInForGrant } from "@/tools/testing/grants";
import { getAccessToken } from "./access-token";

const allSteps = [
  "sign in",
  "sign in with no refresh token",
  "refresh",
  "start a slow refresh",
  "finish the slow refresh",
  "meet an outage",
  "unlink",
] as const;

test("no order of sign-ins, refreshes, outages and unlinks loses a grant, reuses a token or leaves one behind", async () => {
  const acme = await useStandIn("acme", { refresh: "rotate-strict", revokes: "person" });
  const { browser, userId } = await signInForGrant(await useStandIn("home", { kind: "oauth2" }));
  const where = { userId, provider: "acme" };
  const find = () => db().account.findFirst({ where });
  const unlink = async () => browser.post("/link-account/unlink", { accountId: (await find())?.id });

  async function askForNewToken(waitMs: number) {
    await db().account.updateMany({ where, data: { expires_at: 1, retryAt: null } });
    return getAccessToken(userId, "acme", { waitMs });
  }

  async function run(steps: (typeof allSteps)[number][]) {
    const person = makePerson();
    let slow: { release(): void } | undefined;
    async function finishSlow() {
      slow?.release();
      slow = undefined;
      await finishBackgroundWork();
    }
    acme.reset();
    await browser.link(acme, person);

    try {
      for (const step of steps) {
        const account = await find();
        if (step === "finish the slow refresh") await finishSlow();
        else if (!account) await browser.link(acme, person);
        else if (step === "unlink") await unlink();
        else if (step === "sign in" || step === "sign in with no refresh token") {
          if (step !== "sign in") acme.next("token", { patch: { refresh_token: undefined } });
          await new TestBrowser().signIn(acme, person);
        } else if (account.leaseUntil) expect(await askForNewToken(0)).toMatchObject({ error: "provider_unavailable" });
        else if (step === "meet an outage") {
          const recover = acme.always("refresh", { status: 503 });
          expect(await askForNewToken(20_000)).toMatchObject({ error: "provider_unavailable" });
          recover();
        } else if (step === "start a slow refresh" && !slow) {
          const held = acme.hold("refresh", { when: "after" });
          slow = held;
          await askForNewToken(0);
          await held.arrived;
        } else expect(await askForNewToken(20_000)).toMatchObject({ ok: true });
      }
      await finishSlow();

      if (await find()) {
        const token = await askForNewToken(20_000);
        expect(token.ok && acme.accepts(token.accessToken)).toBe(true);
      }
    } finally {
      await finishSlow();
      await unlink();
      await finishBackgroundWork();
    }
    expect(acme.hasGrant(person)).toBe(false);
    expect(acme.requests("refresh").filter(({ answer }) => answer?.status === 400)).toEqual([]);
  }

  const orders = fc.array(fc.constantFrom(...allSteps), { minLength: 4, maxLength: 8 });
  await fc.assert(fc.asyncProperty(orders, run), { seed: 6749, numRuns: 15 });
});
