import { expect, onTestFinished, test, vi } from "vitest";
import { waitAtMost } from "@/lib/platform/background";
import { BoundedClient } from "@/lib/platform/db/bounded-client";
import { db } from "@/lib/platform/db/client";
import { signInAs } from "@/lib/testing/browser-session";
import { useConfig } from "@/lib/testing/world";
import { appFetch, registeredClient, tokensFor } from "@/tools/testing/oauth-client";

/** Deletes the user just before the nth statement of `send`. Undefined if it makes fewer. */
async function race(userId, nth, send) {
  const { query } = BoundedClient.prototype;
  let [count, deleted] = [0, undefined];
  const spy = vi.spyOn(BoundedClient.prototype, "query").mockImplementation(function (...args) {
    if (++count !== nth) return query.apply(this, args);
    deleted = db()
      .user.delete({ where: { id: userId } })
      .then(() => true);
    // The request may hold a lock that the deletion waits for.
    return waitAtMost(60, deleted).then(() => query.apply(this, args));
  });
  onTestFinished(() => spy.mockRestore());
  const answer = await send();
  spy.mockRestore();
  return (await deleted) && answer;
}

const form = (path, fields) => async (browser) => async () => {
  const { response, page } = await browser.post(path, { ...fields, slug: `team-${crypto.randomUUID().slice(0, 8)}` });
  return response.ok ? page : response.status;
};

async function refresh(browser) {
  const client = await registeredClient();
  const { refresh_token } = await tokensFor(browser, client);
  const { client_id } = client.clientMetadata();
  const body = new URLSearchParams({ grant_type: "refresh_token", refresh_token, client_id });
  return async () => (await (await appFetch("/api/oauth/token", { method: "POST", body })).json()).error ?? "tokens";
}

test.each([
  ["a new name", form("/profile/name", { name: "Ines" }), ["/sign-in", "/profile"]],
  ["a new organization", form("/orgs/new/submit", { name: "Harbour" }), ["/sign-in", expect.stringMatching(/^\/orgs/)]],
  ["an OAuth refresh", refresh, ["invalid_grant", "tokens"]],
])("%s is done or refused, whenever its user is deleted", async (_, prepare, allowed) => {
  useConfig({ features: { oauthServer: true, organizations: true } });
  const outcomes = [];
  for (let nth = 1; ; nth++) {
    await db().rateLimit.deleteMany();
    const browser = await signInAs();
    const outcome = await race(await browser.userId(), nth, await prepare(browser));
    if (!outcome) break;
    expect(outcome, `before statement ${nth}`).toBeOneOf(allowed);
    outcomes.push(outcome);
  }
  expect(outcomes).toContain(allowed[0]);
});
