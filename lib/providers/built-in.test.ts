import { describe, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { finishBackgroundWork } from "@/lib/platform/background";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, TestBrowser } from "@/lib/testing/browser-session";
import { useInbox, useStandIn } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { expireTokens, useBuiltIn } from "@/tools/testing/built-in";

const inbox = useInbox();

const picture = "https://images.example/mira.png";
const names = { name: "Mira Holt", given_name: "Mira", family_name: "Holt" };
const github = { name: "Mira Holt", picture, login: "mira", preferred_username: "mira" };
const gitlab = { name: "Mira Holt", picture, username: "mira", groups: ["staff"] };
const microsoft = { ...names, tid: expect.any(String), oid: expect.any(String), groups: ["staff"] };
const linkedin = { ...names, picture, locale: "en-GB" };
const slack = { name: "Mira Holt", picture, team: "Acme", team_id: "T0ACME" };

// Unless its row says otherwise, a provider gives an email address, vouches for it, refreshes and revokes.
const table = [
  { title: "Google", id: "google", claims: { ...names, picture, locale: "en-GB", hd: "example.com" } },
  { title: "GitHub", id: "github", claims: { ...github, url: "https://github.com/mira" } },
  { title: "a GitHub App", id: "github", options: { app: "github" }, claims: github },
  { title: "GitHub Enterprise Server", id: "github", options: { enterprise: true }, claims: github },
  { title: "Microsoft", id: "microsoft", claims: microsoft, revokes: false },
  {
    title: "Facebook",
    id: "facebook",
    options: { requireProof: true },
    claims: { ...names, picture },
    vouches: false,
    refreshes: false,
  },
  { title: "LinkedIn", id: "linkedin", claims: linkedin, refreshes: false },
  { title: "a LinkedIn partner", id: "linkedin", options: { refresh: "static" }, claims: linkedin },
  { title: "Apple", id: "apple", claims: { ...names, is_private_email: false } },
  {
    title: "Discord",
    id: "discord",
    claims: {
      name: "Mira Holt",
      username: "mira",
      picture: expect.stringMatching(/^https:..cdn.discordapp.com.avatars/),
    },
  },
  { title: "GitLab", id: "gitlab", claims: { ...gitlab, url: "https://gitlab.com/mira" } },
  { title: "a self-managed GitLab", id: "gitlab", options: { selfManaged: true }, claims: gitlab, vouches: false },
  { title: "Slack", id: "slack", claims: slack, vouches: false, refreshes: false },
  {
    title: "Slack with rotation and a bot",
    id: "slack",
    options: { refresh: "rotate", bot: true },
    claims: slack,
    vouches: false,
  },
  { title: "Notion", id: "notion", claims: { name: "Mira Holt", picture }, vouches: false },
  { title: "Atlassian", id: "atlassian", claims: { name: "Mira Holt", picture }, vouches: false, revokes: false },
  { title: "Salesforce", id: "salesforce", claims: { ...names, organization_id: expect.any(String) }, vouches: false },
  { title: "Strava", id: "strava", claims: { given_name: "Mira", picture }, vouches: false, hasEmail: false },
  { title: "X", id: "x", claims: { name: "Mira Holt", username: "mira", picture }, vouches: false, hasEmail: false },
];

describe.each(table)("$title", (row) => {
  const { id, options, claims, hasEmail = true, vouches = true, refreshes = true, revokes = true } = row;
  const newPerson = () => makePerson({ preferred_username: "mira", hd: "example.com", groups: ["staff"] });

  async function expectWorkingToken(standIn, userId) {
    const token = await getAccessToken(userId, id);
    expect(token).toMatchObject({ ok: true });
    expect(standIn.accepts(token.accessToken)).toBe(true);
    return token.accessToken;
  }

  test("a first sign-in makes a user with its claims, and a return finds the same user", async () => {
    const standIn = await useBuiltIn(id, options);
    const person = newPerson();
    const first = new TestBrowser();
    if (!hasEmail) expect((await first.through(standIn, person)).page).toBe("/sign-in/welcome");
    const welcome = { name: "Mira Holt", email: person.email };
    const { page } = await (hasEmail ? first.signIn(standIn, person) : first.submit(welcome));
    expect(page === "/sign-in/code").toBe(!vouches);
    if (!vouches) await first.submit({ code: await inbox.nextCode(person.email) });

    const expected = Object.entries({ ...claims, ...(hasEmail && { email: person.email }) }).map(([name, value]) => [
      `urn:${id}:${name}`,
      value,
    ]);
    const session = { provider: id, user: { email: person.email }, claims: Object.fromEntries(expected) };
    expect(await first.session()).toMatchObject(session);

    const second = new TestBrowser();
    await second.through(standIn, person, { returnTo: "/somewhere" });
    expect(second.at.page).toBe("/somewhere");
    expect(await second.session()).toMatchObject(session);
    expect(await second.userId()).toBe(await first.userId());
    await expectWorkingToken(standIn, await first.userId());
  });

  test("a linked account is refreshed, dies, is mended by signing in, and is unlinked", async () => {
    const standIn = await useBuiltIn(id, options);
    const person = newPerson();
    const browser = await signedInBrowser(await useStandIn("acme", { kind: "oauth2" }));
    const userId = await browser.userId();
    expect((await browser.link(standIn, person)).query).toMatchObject({ notice: "linked" });
    const seen = new Set([await expectWorkingToken(standIn, userId)]);

    // Twice, since the second needs whichever refresh token the first has left.
    for (let round = 0; refreshes && round < 2; round++) {
      await expireTokens(standIn, userId);
      seen.add(await expectWorkingToken(standIn, userId));
    }
    expect(seen.size).toBe(refreshes ? 3 : 1);

    standIn.revoke(person);
    await expireTokens(standIn, userId);
    expect(await getAccessToken(userId, id)).toEqual({ ok: false, error: "reconnect_required" });
    await new TestBrowser().through(standIn, person);
    await expectWorkingToken(standIn, userId);

    // An access token that has run out must not keep the grant from being revoked.
    if (refreshes) await expireTokens(standIn, userId);
    const account = await db().account.findFirstOrThrow({ where: { userId, provider: id } });
    expect((await browser.post("/link-account/unlink", { accountId: account.id })).query.notice).toBe("unlinked");
    await finishBackgroundWork();
    expect(await getAccessToken(userId, id)).toEqual({ ok: false, error: "not_connected" });
    expect(standIn.hasGrant(person)).toBe(!revokes);
    expect(await db().revocation.count()).toBe(0);
  });

  test("cancelling, a wrong secret and a profile with no subject each make nobody", async () => {
    const standIn = await useBuiltIn(id, { ...options, deny: true });
    const users = await db().user.count();
    const errorOf = async (person = newPerson()) => (await new TestBrowser().signIn(standIn, person)).query.error;
    expect(await errorOf()).toBe("cancelled");

    standIn.options.deny = false;
    const blank = {
      sub: undefined,
      id: undefined,
      oid: undefined,
      user_id: undefined,
      account_id: undefined,
      bot: undefined,
    };
    expect(await errorOf(makePerson({ idToken: blank, userinfo: blank }))).toBe("provider_error");

    standIn.isSecret = async () => false;
    expect(await errorOf()).toBe("provider_error");
    expect(await db().user.count()).toBe(users);
  });
});
