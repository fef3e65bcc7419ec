import { expect, onTestFinished, test } from "vitest";
import { examine } from "@/lib/cli/doctor/examine";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { redirectUri } from "@/lib/providers/oauth/authorization";
import { TestBrowser } from "@/lib/testing/browser-session";
import { useSettings, useStandIn } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { expireTokens } from "@/tools/testing/built-in";
import { startGlewlwyd } from "./glewlwyd";

test("the real Glewlwyd signs in, refreshes, ends a grant and revokes one", async () => {
  const glewlwyd = await startGlewlwyd(redirectUri("glewlwyd"));
  onTestFinished(glewlwyd.stop);
  useSettings(glewlwyd.env);
  // It does not decode Basic credentials, and this secret needs encoding.
  expect(JSON.stringify(await examine())).toContain("try AUTH_GLEWLWYD_CLIENT_AUTH=post");
  useSettings({ AUTH_GLEWLWYD_CLIENT_AUTH: "post" });
  expect(JSON.stringify(await examine())).not.toMatch(/CLIENT_AUTH|"fault"/);

  const browser = new TestBrowser();
  async function trip(route) {
    const { url } = await browser.post(route, { provider: "glewlwyd" });
    return browser.get(await glewlwyd.approve(url.href));
  }
  expect(await trip("/sign-in/start")).toMatchObject({ page: "/sign-in/welcome" });
  await browser.submit({ name: "Mira Holt" });
  const { user, claims } = await browser.session();
  expect(claims).toMatchObject({ "urn:glewlwyd:name": "Mira Holt", "urn:glewlwyd:email": "mira@example.com" });

  async function refresh() {
    await expireTokens(undefined, user.id);
    return getAccessToken(user.id, "glewlwyd");
  }
  for (let round = 0; round < 2; round++) {
    const headers = { authorization: `Bearer ${(await refresh()).accessToken}` };
    expect((await fetch(`${glewlwyd.issuer}/userinfo`, { headers })).status).toBe(200);
  }

  useSettings({ AUTH_GLEWLWYD_SECRET: "wrong" });
  expect(await refresh()).toEqual({ ok: false, error: "provider_unavailable" });
  useSettings(glewlwyd.env);

  async function liveTokens() {
    const tokens = await (await glewlwyd.user.call("GET", "oidc/token")).json();
    return tokens.filter(({ enabled }) => enabled);
  }
  for (const { token_hash } of await liveTokens()) {
    await glewlwyd.user.call("DELETE", `oidc/token/${encodeURIComponent(token_hash)}`);
  }
  expect(await refresh()).toEqual({ ok: false, error: "reconnect_required" });

  await trip("/sign-in/start");
  expect(await liveTokens()).toHaveLength(1);
  await browser.link(await useStandIn());
  const { id } = await db().account.findFirstOrThrow({ where: { provider: "glewlwyd" } });
  await browser.post("/link-account/unlink", { accountId: id });
  await finishBackgroundWork();
  expect(await liveTokens()).toEqual([]);
});
