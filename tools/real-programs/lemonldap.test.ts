import { describe, expect, onTestFinished, test } from "vitest";
import { examine } from "@/lib/cli/doctor/examine";
import { db } from "@/lib/platform/db/client";
import { redirectUri } from "@/lib/providers/oauth/authorization";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useSettings } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { sealToken } from "@/lib/tokens/accounts/grant";
import { expireTokens } from "@/tools/testing/built-in";
import { startLemonLdap } from "./lemonldap";

async function start(clientOptions = {}) {
  await db().user.deleteMany();
  const signedOut = new URL("/api/auth/signed-out", redirectUri("lemon")).href;
  const lemon = await startLemonLdap({ redirect: redirectUri("lemon"), signedOut }, clientOptions);
  onTestFinished(lemon.stop);
  useSettings({ ...lemon.env, AUTH_LEMON_SIGN_OUT: "true" });
  return lemon;
}

async function signIn(lemon) {
  const browser = new TestBrowser();
  const { url } = await browser.post("/sign-in/start", { provider: "lemon" });
  expect(await browser.get(await lemon.visit(url.href))).toMatchObject({ page: "/sign-in/welcome" });
  await browser.submit({ name: "Doctor Who" });
  const { user, claims } = await browser.session();
  expect(claims).toMatchObject({ "urn:lemon:name": "Doctor Who" });

  return {
    browser,
    account: await db().account.findFirstOrThrow({ where: { userId: user.id } }),
    async refresh() {
      await expireTokens(undefined, user.id);
      return getAccessToken(user.id, "lemon");
    },
    async signOut() {
      const { url } = await browser.post("/sign-out/submit", { returnTo: "/sign-up" });
      expect(await browser.get(await lemon.visit(url.href))).toMatchObject({ page: "/sign-up" });
      expect(await browser.session()).toBeNull();
    },
  };
}

describe("the real LemonLDAP::NG", () => {
  test("signs in, refreshes, and ends the grant with its session", async () => {
    const lemon = await start();
    // It does not decode Basic credentials, and this secret needs encoding.
    expect(JSON.stringify(await examine())).toContain("_CLIENT_AUTH=post");
    useSettings({ AUTH_LEMON_CLIENT_AUTH: "post" });
    expect(JSON.stringify(await examine())).not.toMatch(/CLIENT_AUTH|"fault"/);

    const { browser, account, refresh, signOut } = await signIn(lemon);
    for (let round = 0; round < 2; round++) {
      const headers = { authorization: `Bearer ${(await refresh()).accessToken}` };
      expect((await fetch(`${lemon.issuer}/oauth2/userinfo`, { headers })).status).toBe(200);
    }
    expect((await browser.post("/profile/claims", { accountId: account.id })).query.notice).toBe("claims_refreshed");

    useSettings({ AUTH_LEMON_SECRET: "wrong" });
    expect(await refresh()).toEqual({ ok: false, error: "provider_unavailable" });
    useSettings(lemon.env);
    await signOut();
    expect(await refresh()).toEqual({ ok: false, error: "reconnect_required" });
  });

  test("keeps an offline grant past the sign-out, and refuses a forgotten one in words of its own", async () => {
    const lemon = await start({ oidcRPMetaDataOptionsAllowOffline: 1 });
    useSettings({ AUTH_LEMON_CLIENT_AUTH: "post", AUTH_LEMON_SCOPE: "openid profile email offline_access" });
    const { account, refresh, signOut } = await signIn(lemon);
    await signOut();
    expect(await refresh()).toMatchObject({ ok: true });

    const where = { id: account.id };
    await db().account.update({
      where,
      data: { refresh_token: sealToken(account.id, "refresh_token", "0".repeat(64)) },
    });
    expect(await refresh()).toEqual({ ok: false, error: "provider_unavailable" });
    expect(await db().account.findUnique({ where })).toMatchObject({
      refusedAt: expect.any(Date),
      lastError: expect.stringContaining("invalid_request"),
    });
  });
});
