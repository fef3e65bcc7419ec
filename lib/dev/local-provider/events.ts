import { randomUUID } from "node:crypto";
import { importJWK, type JWK, SignJWT } from "jose";
import { revoke } from "./controls";
import { client, companyClient, providerIdOf, type Site } from "./site";

const schemas = "https://schemas.openid.net/secevent";

/** The security events that the switches page can send, by their labels. */
export const eventTypes = {
  "Tokens revoked": `${schemas}/oauth/event-type/tokens-revoked`,
  "Session revoked": `${schemas}/caep/event-type/session-revoked`,
  "Account disabled": `${schemas}/risc/event-type/account-disabled`,
  "Claims changed": `${schemas}/caep/event-type/token-claims-change`,
};

export type EventLabel = keyof typeof eventTypes;

/** Pushes a Shared Signals event to the app (RFC 8935), and throws unless the app accepts it. */
export async function sendEvent(site: Site, label: EventLabel, sub: string) {
  const isColleague = site.store
    .list("Grant")
    .some((grant) => grant.accountId === sub && grant.clientId === companyClient.id);
  if (label === "Tokens revoked") revoke(site, sub);
  await sendTo(client.id, site, label, sub);
  if (isColleague) await sendTo(companyClient.id, site, label, sub);
}

async function sendTo(clientId: string, site: Site, label: EventLabel, sub: string) {
  const { department, groups } = site.store.findPerson(sub) ?? {};
  const event = label === "Claims changed" ? { claims: { department, groups } } : {};
  const body = await new SignJWT({
    sub_id: { format: "iss_sub", iss: site.issuer, sub },
    events: { [eventTypes[label]]: event },
  })
    .setProtectedHeader({ alg: "RS256", typ: "secevent+jwt" })
    .setIssuer(site.issuer)
    .setAudience(clientId)
    .setIssuedAt()
    .setJti(randomUUID())
    .sign(await importJWK(site.store.state.signingKey as JWK, "RS256"));

  const response = await fetch(`${site.appUrl}/api/auth/events/${providerIdOf(site, clientId)}`, {
    method: "POST",
    headers: { "content-type": "application/secevent+jwt" },
    body,
    // `next dev` may first have to compile the route.
    signal: AbortSignal.timeout(30_000),
  });
  const answer = await response.text();
  if (response.status !== 202) throw new Error(`It answered ${response.status}. ${answer.slice(0, 200)}`);
}
