import { beforeEach, expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { finishBackgroundWork } from "@/lib/platform/background";
import { findProvider } from "@/lib/providers/registry";
import { signedInBrowser, signInAs, TestBrowser } from "@/lib/testing/browser-session";
import { useStandIn } from "@/lib/testing/world";
import { rereadUserinfo } from "@/lib/tokens/reread";
import { signInForGrant } from "@/tools/testing/grants";

const [first, second, placeholder] = ["1", "2", "nobody"].map((name) => `https://images.example/${name}.png`);

let acme;
beforeEach(async () => {
  acme = await useStandIn();
});

/** A user who shows the first picture, and has a second account with another. */
async function join({ picks = false, details = { picture: first } } = {}) {
  const grant = await signInForGrant(acme, makePerson(details));
  await grant.browser.link(acme, makePerson({ picture: second }));
  if (picks) await grant.browser.post("/profile/picture", { accountId: grant.accountId });
  const image = async () => (await grant.browser.session()).user.image;
  expect(await image()).toBe(first);
  return { ...grant, image };
}

const cases = [
  { picks: false, next: second },
  { picks: true, next: null },
];

test.each(cases)("a picture removed at the provider goes at a sign-in (picked: $picks)", async ({ picks, next }) => {
  const { person, image, row } = await join({ picks });
  await signedInBrowser(acme, { ...person, picture: undefined });
  expect([await image(), (await row()).picture]).toEqual([next, null]);
});

test.each(cases)("an unlinked account's picture goes (picked: $picks)", async ({ picks, next }) => {
  const { browser, accountId, image } = await join({ picks });
  await browser.post("/link-account/unlink", { accountId });
  expect(await image()).toBe(next);
});

test("a picked picture gives way to the provider's placeholder, and picking none lasts", async () => {
  const { browser, person, image } = await join({ picks: true });
  await signedInBrowser(acme, { ...person, picture: placeholder });
  expect(await image()).toBe(placeholder);

  await browser.post("/profile/picture");
  await signedInBrowser(acme, { ...person, picture: undefined });
  await signedInBrowser(acme, person);
  expect(await image()).toBeNull();
});

test("between sign-ins, only the source that gave a picture removes it", async () => {
  const reread = async (grant) =>
    rereadUserinfo(findProvider("acme"), await grant.row(), (await grant.workingToken()).accessToken);

  const byUserinfo = await join({ details: { picture: undefined, userinfo: { picture: first } } });
  const body = JSON.stringify({ provider: "acme", idToken: await acme.mintIdToken(byUserinfo.person) });
  expect((await new TestBrowser().fetch("/api/v1/token", { method: "POST", body })).status).toBe(200);
  expect(await byUserinfo.image()).toBe(first);
  acme.remember({ ...byUserinfo.person, userinfo: {} });
  await reread(byUserinfo);
  expect(await byUserinfo.image()).toBe(second);

  const byIdToken = await join({ details: { picture: undefined, idToken: { picture: first } } });
  acme.remember({ ...byIdToken.person, idToken: {} });
  await reread(byIdToken);
  expect(await byIdToken.image()).toBe(first);
  await byIdToken.expire();
  await byIdToken.workingToken();
  await finishBackgroundWork();
  expect(await byIdToken.image()).toBe(second);
});

test("nobody can pick another user's picture", async () => {
  const { accountId } = await signInForGrant(acme);
  const stranger = await signInAs();
  expect((await stranger.post("/profile/picture", { accountId })).query.error).toBe("wrong_account");
});
