import { randomUUID } from "node:crypto";
import { noticeUrl, type Result, refusalUrl, refuse } from "@/lib/http/refusal";
import type { Visit } from "@/lib/http/visit";
import { db } from "@/lib/platform/db/client";
import type { Identity } from "@/lib/providers/oauth/identity";
import type { Tokens } from "@/lib/providers/oauth/token-endpoint";
import type { HandedOver } from "@/lib/sign-in/authjs/hand-over";
import { startAuthorization } from "@/lib/sign-in/authjs/start";
import { sealToken } from "@/lib/tokens/accounts/grant";
import { queueRevocation, revokeNow } from "@/lib/tokens/revoke";
import { accessColumns, keepAliveTime, pickDetails } from "@/lib/tokens/save-grant";
import { auditOrganization } from "../audit";
import { changeOrganization } from "../change";
import type { Member } from "../check-member";
import { findOrganization } from "../membership";
import { checkOffered } from "../plans";
import { deleteGrants } from "./end";
import { findOffer, type Offer } from "./offers";
import { grantStore } from "./store";

/** The URL at the provider. The visitor comes back to `member.page`. */
export async function startConnecting(providerId: string, member: Member & { page: string }, visit: Visit) {
  const offer = findOffer(providerId);
  if (!offer) return refusalUrl(member.page, refuse("grant_not_offered"));
  const offered = await checkGrantOffered(member.organization.id, providerId);
  if (!offered.ok) return refusalUrl(member.page, offered);
  const { provider, scopes, isBot } = offer;
  return startAuthorization(
    provider,
    {
      intent: { kind: "connect", sessionId: member.signedIn.id, userId: member.user.id },
      forFeature: { name: "organizations", data: { organizationId: member.organization.id, isBot: String(isBot) } },
      // Some providers send a refresh token only after asking for consent.
      request: { prompt: provider.consentParams ? "consent" : "choose", scopes },
      returnTo: member.page,
    },
    visit,
  );
}

/** The new grant takes the place of any that the organization had at that provider. */
export async function finishConnecting({ provider, data, returnTo, signedIn, visit, exchange }: HandedOver) {
  const offer = findOffer(provider.id);
  if (!offer || String(offer.isBot) !== data.isBot) return refusalUrl(returnTo, refuse("grant_not_offered"));
  const { organizationId = "" } = data;
  const offered = await checkGrantOffered(organizationId, provider.id);
  if (!offered.ok) return refusalUrl(returnTo, offered);
  const given = await exchange(offer.provider);
  if (!given.ok) return refusalUrl(returnTo, given);

  const userId = signedIn.user.id;
  const row = newRow(offer, given.identity, given.tokens);
  const by = { actor: userId, ip: visit.ip };
  const saved = await changeOrganization(organizationId, by, "grants:manage", async (tx, { organization }) => {
    await deleteGrants(tx, { organizationId, provider: provider.id });
    await tx.sharedGrant.create({ data: { ...row, organizationId, userId } });
    await auditOrganization(organization, { type: "shared_grant_connected", method: provider.id, ...by }, tx);
    return { ok: true };
  });
  if (saved.ok) return noticeUrl(returnTo, "grant_connected", provider.id);
  await revokeNow(await queueRevocation(db(), provider, row, given.tokens));
  return refusalUrl(returnTo, saved);
}

/** A grant that exists can be connected again, whatever the plan. */
async function checkGrantOffered(organizationId: string, provider: string): Promise<Result> {
  if (await db().sharedGrant.count({ where: { organizationId, provider } })) return { ok: true };
  const organization = await findOrganization({ id: organizationId });
  return organization ? checkOffered(organization, "sharedGrants") : refuse("no_such_organization");
}

function newRow({ provider, isBot }: Offer, { subject, issuer, label }: Identity, tokens: Tokens) {
  const id = randomUUID();
  return {
    ...accessColumns(id, tokens, grantStore.table),
    id,
    generation: 0,
    provider: provider.id,
    providerAccountId: subject,
    issuer,
    label,
    isBot,
    refresh_token: tokens.refreshToken && sealToken(id, "refresh_token", tokens.refreshToken, grantStore.table),
    keepAliveAt: tokens.refreshToken ? keepAliveTime(tokens) : null,
    scope: tokens.scopes?.join(" "),
    details: pickDetails(provider, tokens),
  };
}
