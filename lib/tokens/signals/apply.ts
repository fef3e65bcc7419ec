import type { Account } from "#prisma-client";
import { noteOnce } from "@/lib/http/limits/one-time";
import { emit, eventAccount } from "@/lib/jobs/events/emit";
import { db, type Transaction } from "@/lib/platform/db/client";
import { activeFeatures, findProviderSource } from "@/lib/platform/features";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { CLOCK_TOLERANCE_SECONDS } from "@/lib/providers/oauth/id-token";
import { EventError, type EventMessage, type SecurityEvent } from "@/lib/providers/oauth/security-event";
import { disablesAccount } from "@/lib/providers/oauth/shared-signals";
import { lastConsent } from "@/lib/tokens/accounts/consent";
import { lockAccount } from "@/lib/tokens/accounts/grant";
import { lockWaysIn } from "@/lib/tokens/accounts/ways-in";
import { audit } from "@/lib/users/audit/audit";
import { saveDeletionStatus } from "./deletion-status";
import { effects } from "./effects";
import { findAccounts, holdsToken } from "./find-accounts";
import { isRevoked } from "./is-revoked";

/** A message is remembered for longer than its events are accepted, so none works twice. */
const MAX_AGE_DAYS = 30;
const DAY_SECONDS = 24 * 60 * 60;

/** `isConfirmed` is what the provider says of the grant today. It is asked only for an event with no time. */
type Match = { event: SecurityEvent; account?: Account; isConfirmed?: boolean };

/** Carries out a verified message in one transaction, so that the provider can send it again after a failure. */
export async function applyMessage(provider: Provider, message: EventMessage): Promise<void> {
  if (message.events.length === 0) return;
  const matches: Match[] = [];
  for (const event of message.events) matches.push(...(await match(provider, event)));
  for (const feature of await activeFeatures()) {
    for (const event of message.events) await feature.receiveSecurityEvent?.(provider, event);
  }
  const days = message.events.every(({ at }) => at !== undefined) ? MAX_AGE_DAYS + 1 : 365;
  const forgetAt = new Date(Date.now() + days * DAY_SECONDS * 1000);

  await db().$transaction(async (tx) => {
    const isNew = await noteOnce(`security event ${provider.id} ${message.id}`, forgetAt, tx);
    for (const each of matches) {
      // Two revocations with no time can be the same to the byte, so there only the provider can tell a replay.
      if (!isNew && !each.isConfirmed) continue;
      const isOutdated = (await apply(tx, provider, each, isNew)) === "outdated";
      if (message.confirmationCode) {
        await saveDeletionStatus(tx, message.confirmationCode, isOutdated ? "superseded" : "done");
      }
    }
  });
}

async function match(provider: Provider, event: SecurityEvent): Promise<Match[]> {
  const age = event.at === undefined ? 0 : Date.now() / 1000 - event.at;
  if (age < -CLOCK_TOLERANCE_SECONDS) throw new EventError("invalid_request", "The event's time is in the future.");
  if (age > MAX_AGE_DAYS * DAY_SECONDS) {
    throw new EventError("invalid_request", `The event is over ${MAX_AGE_DAYS} days old.`);
  }

  const matches: Match[] = [];
  for (const account of await findAccounts(provider, event.subject)) {
    const mustAsk = event.at === undefined && !account.deadAt && (account.access_token || account.refresh_token);
    matches.push({ event, account, isConfirmed: mustAsk ? await isRevoked(provider, account) : undefined });
  }
  return matches.length > 0 ? matches : [{ event }];
}

async function apply(tx: Transaction, provider: Provider, match: Match, isNew: boolean) {
  const { event, account: found } = match;
  // The user first, as an unlink does.
  if (found) await lockWaysIn(tx, found.userId);
  const account = found && (await lockAccount(tx, found.id));
  const entry = { actor: "system", method: provider.id };
  if (!found || !account) {
    if (isNew) await audit({ ...entry, type: "provider_event", details: { event: event.type } }, tx);
    return "unmatched";
  }
  // A copy that arrived at the same moment has done the work.
  if (!isNew && Number(account.revokedAt) !== Number(found.revokedAt)) return "applied";

  const about = { ...entry, userId: account.userId, details: { event: event.type, accountId: account.id } };
  if (await isOutdated(tx, provider, account, match)) {
    await audit({ ...about, type: "provider_event_outdated" }, tx);
    return "outdated";
  }
  await audit({ ...about, type: "provider_event" }, tx);
  if (disablesAccount(event)) await (await findProviderSource(provider.id))?.ended?.(tx, account, "disabled");
  for (const effect of event.effects) await effects[effect](tx, provider, account, event);
  const details = { account: eventAccount(account), type: event.type, effects: event.effects };
  await emit(tx, "providerEvent", account.userId, details);
  return "applied";
}

async function isOutdated(tx: Transaction, provider: Provider, account: Account, match: Match): Promise<boolean> {
  const { at, subject } = match.event;
  if (subject.tokenName && !holdsToken(provider, account, subject.tokenName)) return true;
  if (at !== undefined) return at < (await lastConsent(tx, account));
  // The person may have approved the app again since we asked.
  return match.isConfirmed === false || Number(account.consentedAt) !== Number(match.account?.consentedAt);
}
