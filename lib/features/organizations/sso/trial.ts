// "Try it": what came back from the provider, and what the connection's owner should do about it.

import { storableText } from "@/lib/http/json";
import type { Refusal } from "@/lib/http/refusal";
import { domainOf } from "@/lib/mail/address";
import { canMail } from "@/lib/mail/send";
import { db } from "@/lib/platform/db/client";
import { describeError } from "@/lib/platform/log/log";
import { claimName } from "@/lib/providers/oauth/claim-rules";
import type { Identity } from "@/lib/providers/oauth/identity";
import type { ProviderSource } from "@/lib/providers/supplied";
import type { messages } from "@/lib/texts";
import { findConnection } from "./connection";
import { groupsIn } from "./group-roles";

export type Advice = keyof typeof messages.sso.advice;

/** `claims` are the names of all that the provider sent, and `cause` is the error in its words or ours. */
export type Trial = {
  ok: boolean;
  advice?: Advice[];
  email?: string;
  groups?: string[];
  claims?: string[];
  cause?: string;
  /** What a SAML provider sent, with the beginning of each value. */
  attributes?: { name: string; value: string }[];
};

const MOST_SHOWN = 50;

/** By what the cause says. The first match counts. */
const remedies: [RegExp, Advice][] = [
  [/invalid_scope|AADSTS(650053|70011)/, "scope"],
  [/invalid_client|unauthorized_client|client.(credentials|secret)|token endpoint answered 401/i, "client"],
  [/access_denied|consent_required|AADSTS(50105|65001)/, "denied"],
  [/_USERINFO|^Userinfo/, "userinfo"],
  [/encrypted|shared secret/, "signing"],
  [/no applicable key|signature verification/, "keys"],
  [/"(exp|nbf|iat)" claim/, "clock"],
];

const samlRemedies: [RegExp, Advice][] = [
  [/with the status/, "denied"],
  [/is encrypted/, "samlEncrypted"],
  [/SHA-1/, "samlSha1"],
  [/audience|Recipient|Destination/i, "samlUrls"],
  [/signature|certificate|issuer/i, "samlKeys"],
  [/expired|not yet valid|No valid subject confirmation/, "samlClock"],
];

/** The same findings, with advice that fits a SAML provider. */
function inSamlTerms({ claims, advice = [], ...trial }: Trial, profile: Identity["profile"] = {}): Trial {
  const { cause } = trial;
  if (cause) return { ...trial, advice: [samlRemedies.find(([words]) => words.test(cause))?.[1] ?? "samlOther"] };
  const reworded: Partial<Record<Advice, Advice>> = {
    noEmail: "samlNoEmail",
    outside: "samlOutside",
    noGroups: "samlNoGroups",
    tooManyGroups: "samlTooManyGroups",
  };
  const cut = (text: string) => storableText(text.slice(0, 200));
  return {
    ...trial,
    advice: advice.flatMap((each) => reworded[each] ?? []),
    attributes: Object.entries(profile)
      .slice(0, MOST_SHOWN)
      .map(([name, values]) => ({ name: cut(name), value: cut([values].flat().join(", ")) })),
  };
}

export async function saveTrial(id: string, trial: Trial): Promise<void> {
  await db().connection.updateMany({ where: { id }, data: { trial, triedAt: new Date() } });
}

export const recordTrial: NonNullable<ProviderSource["tried"]> = async (id, result) => {
  const domains = (await findConnection({ id }))?.domains ?? [];
  const trial = result.ok
    ? judge(result.identity, domains, Boolean(result.grant?.tokens.refreshToken))
    : explain(result);
  const isSaml = await db().samlConnection.count({ where: { connectionId: id } });
  await saveTrial(id, isSaml ? inSamlTerms(trial, result.ok ? result.identity.profile : {}) : trial);
};

const shown = (names: string[]) => names.slice(0, MOST_SHOWN).map((name) => storableText(name.slice(0, 200)));

function judge(identity: Identity, domains: string[], hasRefreshToken: boolean): Trial {
  const { provider, email, vouched, profile = {} } = identity;
  const claims = shown(Object.keys(profile).sort());
  if (!email) return { ok: false, advice: ["noEmail"], claims };
  if (!domains.includes(domainOf(email))) return { ok: false, advice: ["outside"], email, claims };
  if (!vouched && !canMail()) return { ok: false, advice: ["noMail"], email, claims };

  const claimed = (name: string) => identity.claims.find((each) => each.name === claimName(provider, name))?.value;
  const groups = shown(groupsIn(claimed("groups")));
  const advice: Advice[] = [];
  if (groups.length === 0) advice.push(claimed("groups_omitted") ? "tooManyGroups" : "noGroups");
  if (!hasRefreshToken) advice.push("noRefreshToken");
  if (!vouched) advice.push("needsCode");
  return { ok: true, advice, email, groups, claims };
}

function explain({ error, cause }: Refusal): Trial {
  if (error === "not_admitted") return { ok: false, advice: ["notManaged"] };
  const said = cause instanceof Error ? cause.message : describeError(cause);
  const usual = error === "provider_unavailable" ? "unreachable" : "request";
  const advice = remedies.find(([words]) => words.test(said))?.[1] ?? usual;
  // A cause may end by naming one of the site's settings, which a customer cannot reach.
  return {
    ok: false,
    advice: [advice],
    cause: storableText(said.replace(/ (Check|If) [^.]*_[A-Z].*/, "").slice(0, 400)),
  };
}
