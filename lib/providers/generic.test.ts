import { expect, test } from "vitest";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { signedInBrowser } from "@/lib/testing/browser-session";
import { useStandIn } from "@/lib/testing/world";
import { getAccessToken } from "@/lib/tokens/access-token";

test("plain OAuth 2 finds a token under authed_user, unless there is one at the top", async () => {
  const chat = await useStandIn("chat", { kind: "oauth2" });
  async function tokenAfter(person, answer) {
    chat.next("token", answer);
    const { user } = await (await signedInBrowser(chat, person)).session();
    return getAccessToken(user.id, "chat");
  }

  const person = makePerson();
  const { access_token } = await chat.mintTokens(person, "read");
  const authed_user = { access_token, scope: "read,write" };
  const nested = await tokenAfter(person, { body: { ok: true, authed_user } });
  expect(nested).toMatchObject({ accessToken: access_token, scopes: ["read", "write"] });

  const both = await tokenAfter(makePerson(), { patch: { authed_user } });
  expect([both.ok, both.accessToken === access_token]).toEqual([true, false]);
});
