import { createHmac, randomUUID } from "node:crypto";
import { beforeEach, expect, test } from "vitest";
import { exportUser } from "@/lib";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { now } from "@/lib/dev/stand-ins/signer";
import { db } from "@/lib/platform/db/client";
import { signInAs } from "@/lib/testing/browser-session";
import { useConfig, useInbox } from "@/lib/testing/world";
import { openToken } from "@/lib/tokens/accounts/grant";
import { useBuiltIn } from "@/tools/testing/built-in";
import { postEvent } from "@/tools/testing/security-events";
import { getSharedToken } from ".";

const inbox = useInbox();
const on = { EVENTS: "true" };

beforeEach(() => useConfig({ features: { organizations: true } }));

/** A new organization, whose owner has connected a person's account for it. */
async function connect(standIn) {
  const [slug, person] = [randomUUID(), makePerson()];
  const owner = await signInAs({ organizations: [{ slug, role: "owner" }] });
  await owner.approve(standIn, person, await owner.post(`/orgs/${slug}/grants/connect`, { provider: standIn.id }));
  const row = () => db().sharedGrant.findFirstOrThrow({ where: { organization: { slug } } });
  const { organizationId } = await row();
  const state = async () => (await getSharedToken(organizationId, standIn.id)).error ?? "working";
  return { user: (await owner.session()).user, slug, person, row, state };
}

test("Google's revocation stops the grant that it names by subject or token, unless that is newer", async () => {
  const google = await useBuiltIn("google", {}, on);
  const all = [await connect(google), await connect(google), await connect(google)];
  const [bySubject, byToken, newer] = all;
  const iss = "https://accounts.google.com/";
  async function send(type, subject, iat = now()) {
    const events = { [`https://schemas.openid.net/secevent/oauth/event-type/${type}`]: { subject } };
    const token = await google.mintEventToken({ iss, iat, events }, { header: { typ: undefined } });
    expect((await postEvent("google", token)).status).toBe(202);
  }
  const named = ({ person }) => ({ subject_type: "iss-sub", iss, sub: person.sub });
  const token = openToken(await byToken.row(), "refresh_token", "SharedGrant").slice(0, 16);

  await send("tokens-revoked", named(bySubject));
  await send("tokens-revoked", named(bySubject));
  await send("token-revoked", { subject_type: "oauth_token", token_identifier_alg: "prefix", token });
  await send("tokens-revoked", named(newer), now() - 600);
  const states = await Promise.all(all.map(({ state }) => state()));
  expect(states).toEqual(["reconnect_required", "reconnect_required", "working"]);
  expect(await inbox.mails(bySubject.user.email)).toHaveLength(1);
});

test("GitHub's webhook, which has no time, stops a grant only if GitHub refuses its token", async () => {
  const github = await useBuiltIn("github", { app: "github" }, { ...on, WEBHOOK_KEY: "the webhook's secret" });
  const { person, state } = await connect(github);
  const body = JSON.stringify({ action: "revoked", sender: { id: Number(person.sub) } });
  const headers = {
    "x-github-event": "github_app_authorization",
    "x-hub-signature-256": `sha256=${createHmac("sha256", "the webhook's secret").update(body).digest("hex")}`,
  };
  await postEvent("github", body, headers);
  expect(await state()).toBe("working");
  github.revoke(person);
  await postEvent("github", body, headers);
  expect(await state()).toBe("reconnect_required");
});

test("the user's download lists what they connected, and Facebook's deletion request erases it", async () => {
  const facebook = await useBuiltIn("facebook", {}, on);
  const { user, slug, person, row, state } = await connect(facebook);
  const { sharedGrants } = await exportUser(user.id);
  expect(sharedGrants).toMatchObject([{ organization: { slug }, provider: "facebook", providerAccountId: person.sub }]);
  expect(JSON.stringify(sharedGrants)).not.toContain("token");

  const payload = JSON.stringify({ algorithm: "HMAC-SHA256", issued_at: now(), user_id: person.sub });
  const encoded = Buffer.from(payload).toString("base64url");
  const signature = createHmac("sha256", facebook.options.clientSecret).update(encoded).digest("base64url");
  await postEvent("facebook", new URLSearchParams({ signed_request: `${signature}.${encoded}` }));
  expect(await row()).toMatchObject({ access_token: null, label: "", providerAccountId: "" });
  expect(await state()).toBe("reconnect_required");
});
