import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { GitHubStandIn } from "@/lib/dev/stand-ins/github";
import { makePerson, type Person } from "@/lib/dev/stand-ins/person";
import { inRequest } from "@/lib/http/current-request";
import { allJobs } from "@/lib/jobs/all-jobs";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser, signInAs } from "@/lib/testing/browser-session";
import { useConfig, useSettings } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";
import { TextsContext } from "@/lib/ui/texts-context";
import { exportUser } from "@/lib/users/export";
import { makeKey } from "@/tools/testing/api-keys";
import { callTool, connectAgent } from "@/tools/testing/mcp";
import { collectFollowers } from "./github";
import { GitHubCard } from "./github-card";

let github: GitHubStandIn;

beforeEach(async () => {
  await db().user.deleteMany();
  github = await new GitHubStandIn({ enterprise: true }).start();
  onTestFinished(() => github.stop());
  useSettings(github.env());
});

async function join(details: Partial<Person> = {}) {
  const person = makePerson({ picture: undefined, ...details });
  return { person, userId: await (await signedInBrowser(github, person)).userId() };
}

const card = async (userId: string) => renderToStaticMarkup(await GitHubCard({ userId }));
const collect = () => collectFollowers.run({ signal: new AbortController().signal });

test("the card reads nothing for an administrator who impersonates the user", async () => {
  const { userId } = await join({ bio: "For my eyes" });
  const admin = await signInAs({ roles: ["Admin"] });
  await admin.post("/admin/change", { change: "impersonate", userId });
  const headers = { cookie: await admin.jar.getCookieString(process.env.AUTH_URL) };
  const html = await inRequest(new Request(process.env.AUTH_URL, { headers }), () => card(userId));
  expect(html).toContain("Only the user");
  expect(html).not.toContain("For my eyes");
});

test("the card shows what GitHub says now, as text, also after the token has expired", async () => {
  const { person, userId } = await join({ bio: "At the sign-in" });
  github.remember({ ...person, bio: "Draws <b>maps</b>", location: "Tromsø" });
  github.expireAccessTokens();

  const html = await card(userId);
  expect(html).toContain("Draws &lt;b&gt;maps&lt;/b&gt;");
  expect(html).toContain("Tromsø");
  expect(html).toContain(`src="${github.urls.avatars}/u/${person.sub}`);
});

test("the card is in the visitor's language", async () => {
  const shown = await GitHubCard({ userId: (await join()).userId });
  const html = renderToStaticMarkup(createElement(TextsContext, { value: { locale: "de", texts: {} } }, shown));
  expect(html).toContain("Auf GitHub");
});

test("the card is left out for a user without GitHub", async () => {
  expect(await card(await (await signInAs()).userId())).toBe("");
});

test("the card tells an outage from a grant that has ended", async () => {
  const { person, userId } = await join();
  github.next("userinfo", { status: 503 });
  expect(await card(userId)).toContain("GitHub is not answering");
  github.next("userinfo", { hang: true });
  expect(await card(userId)).toContain("GitHub is not answering");
  github.revoke(person);
  expect(await card(userId)).toContain("Reconnect GitHub");
});

test("the collector keeps one figure for each user and day, and passes over a revoked grant", async () => {
  const [mira, revoked, omar] = [await join({ followers: 3 }), await join(), await join({ followers: 8 })];
  github.revoke(revoked.person);
  await collect();
  github.remember({ ...mira.person, followers: 4 });
  await collect();

  expect(await db().dailyFigure.findMany({ orderBy: { value: "asc" } })).toMatchObject([
    { userId: mira.userId, value: 4 },
    { userId: omar.userId, value: 8 },
  ]);
  expect(await card(omar.userId)).toContain("<td>8</td>");
});

test.each([true, false])("with `example: %s`, its job runs or not", async (example) => {
  useConfig({ features: { example } });
  expect((await allJobs()).some(({ name }) => name === "collect-followers")).toBe(example);
});

test("the download has the figures unless the example is turned off", async () => {
  const { userId } = await join({ followers: 3 });
  await collect();
  expect((await exportUser(userId)).dailyFigures).toEqual([{ day: expect.any(Date), value: 3 }]);
  useConfig({ features: { example: false } });
  expect(await exportUser(userId)).not.toHaveProperty("dailyFigures");
});

test("an agent reads GitHub through the tool, and gets a URL when its user must link or reconnect", async () => {
  useConfig({ features: { example: true, oauthServer: true, apiKeys: true } });
  const [browser, person] = [await signInAs(), makePerson({ picture: undefined, bio: "Draws maps" })];
  const agent = await connectAgent(await makeKey(browser, { "scope.provider:github": "on" }));

  for (const error of ["not_connected", "reconnect_required"]) {
    const refusal = await callTool(agent, "github_profile");
    expect(refusal).toMatchObject({ isError: true, error });
    await browser.post("/connect/start", Object.fromEntries(new URL(refusal.url).searchParams));
    await browser.approve(github, person);

    const profile = await callTool(agent, "github_profile");
    expect(profile.bio).toBe("Draws maps");
    const { accessToken } = await getAccessToken(await browser.userId(), "github");
    expect(JSON.stringify([profile, await callTool(agent, "whoami")])).not.toContain(accessToken);
    github.revoke(person);
  }
});
