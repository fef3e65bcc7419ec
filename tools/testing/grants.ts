import { expect } from "vitest";
import type { Prisma } from "#prisma-client";
import type { StandIn } from "@/lib/dev/stand-ins/engine";
import { makePerson } from "@/lib/dev/stand-ins/person";
import { db } from "@/lib/platform/db/client";
import { signedInBrowser } from "@/lib/testing/browser-session";
import { getAccessToken, type TokenOptions } from "@/lib/tokens/access-token";
import { openToken } from "@/lib/tokens/accounts/grant";

/** Signs a new person in, and gives handles on their grant. */
export async function signInForGrant(standIn: StandIn, person = makePerson()) {
  const browser = await signedInBrowser(standIn, person);
  const userId = await browser.userId();
  const { id } = await db().account.findFirstOrThrow({ where: { userId } });
  const row = () => db().account.findUniqueOrThrow({ where: { id } });
  const change = (data: Prisma.AccountUpdateInput) => db().account.update({ where: { id }, data });
  // A patient caller, so that a busy machine fails no test.
  const token = (options?: TokenOptions) => getAccessToken(userId, standIn.id, { waitMs: 20_000, ...options });

  return {
    browser,
    person,
    userId,
    accountId: id,
    row,
    change,
    token,
    refreshToken: async () => openToken(await row(), "refresh_token"),
    /** Lets the access token run out, here and at the provider. */
    expire() {
      standIn.expireAccessTokens(person);
      return change({ expires_at: 1 });
    },
    /** Fails the test unless there is a token that the provider accepts. */
    async workingToken(options?: TokenOptions) {
      const result = await token(options);
      if (!result.ok) expect.unreachable(`There is no token: ${result.error}`);
      expect(standIn.accepts(result.accessToken)).toBe(true);
      return result;
    },
  };
}
