// "I already have an account": an attempt through a provider waits while its visitor signs in another way.

import { lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl } from "@/lib/http/refusal";
import { absoluteUrl, safeReturnTo, withQuery, withReturnTo } from "@/lib/http/urls";
import type { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import type { Identity } from "@/lib/providers/oauth/identity";
import type { Attempt } from "./attempt";
import { findAttempt } from "./attempt-store";

const linkPage = () => lanyardPath("/sign-in/link");
/** These show a notice themselves. */
const accountPages = () => [lanyardPath("/link-account"), lanyardPath("/profile"), lanyardPath("/security")];

/** The page that asks whether to link. It carries `returnTo` if it can then still be a `returnTo` itself. */
export function linkUrl({ id, returnTo }: Pick<Attempt, "id" | "returnTo">): string {
  const page = withQuery(linkPage(), { attempt: id });
  const whole = withReturnTo(page, returnTo);
  return safeReturnTo(whole) === whole ? whole : page;
}

/** The page that says that the account is linked. */
export function linkedUrl(returnTo: string, provider: string): string {
  return noticeUrl(
    accountPages().includes(returnTo) ? returnTo : withReturnTo(linkPage(), returnTo),
    "linked",
    provider,
  );
}

/** The account that waits, if `returnTo` leads to the page that asks about it. */
export async function findWaitingLink(visit: Visit, returnTo: string): Promise<Identity | undefined> {
  const { searchParams } = new URL(absoluteUrl(returnTo));
  const attempt = returnTo.startsWith(`${linkPage()}?`)
    ? await findAttempt(visit, searchParams.get("attempt") ?? undefined)
    : null;
  return attempt?.proof.kind === "provider" ? attempt.proof.identity : undefined;
}

export async function isLinkedTo(userId: string, { provider, subject }: Identity): Promise<boolean> {
  return (await db().account.count({ where: { userId, provider, providerAccountId: subject } })) > 0;
}
