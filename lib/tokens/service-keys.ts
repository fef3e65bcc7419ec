import { bearerOf, routeIsOff, unauthorized } from "@/lib/http/bearer";
import { settings } from "@/lib/platform/config/settings";
import { hashToken, isSameSecret, randomToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import { logFailure } from "@/lib/platform/log/log";
import { findProvider, providers } from "@/lib/providers/registry";
import { audit } from "@/lib/users/audit/audit";

/** Lets people and secret scanners recognize a key that has leaked. */
const PREFIX = "lanyard_sk_";

/** How the audit log names a key. The id tells apart two keys that had one name. */
export type KeyName = { key: string; keyId?: string };

/** Gives the key itself, which is stored nowhere. */
export async function createServiceKey(name: string, providerIds: string[]): Promise<string> {
  if (!/^[a-z\d][a-z\d-]{0,49}$/.test(name)) {
    throw new Error(`"${name}" cannot name a key. Use up to 50 small letters, digits and dashes.`);
  }
  const key = PREFIX + randomToken();
  const data = { name, hash: hashToken(key), providers: [...new Set(providerIds.map(knownProviderId))] };
  await db().$transaction(async (tx) => {
    const [stored] = await tx.serviceKey.createManyAndReturn({ data, skipDuplicates: true });
    if (!stored) throw new Error(`A key is already named "${name}". Choose another name, or revoke that key.`);
    const details = { key: name, keyId: stored.id, providers: stored.providers };
    await audit({ type: "service_key_created", actor: "cli", details }, tx);
  });
  return key;
}

function knownProviderId(id: string): string {
  const provider = findProvider(id);
  if (provider) return provider.id;
  const known = providers().map((each) => each.id);
  throw new Error(`No provider has the id "${id}". Those that are set up: ${known.join(", ") || "none"}.`);
}

export function listServiceKeys() {
  return db().serviceKey.findMany({ omit: { hash: true }, orderBy: { name: "asc" } });
}

/** False if no key has that name or id. */
export function revokeServiceKey(nameOrId: string): Promise<boolean> {
  return db().$transaction(async (tx) => {
    const stored = await tx.serviceKey.findFirst({ where: { OR: [{ name: nameOrId }, { id: nameOrId }] } });
    if (!stored || (await tx.serviceKey.deleteMany({ where: { id: stored.id } })).count === 0) return false;
    await audit({ type: "service_key_revoked", actor: "cli", details: { key: stored.name, keyId: stored.id } }, tx);
    return true;
  });
}

/** The request's key if it opens this provider's grants, or else the answer. With no key at all, the route is off. */
export async function checkServiceKey(request: Request, providerId: string): Promise<KeyName | Response> {
  const given = bearerOf(request);
  const { SERVICE_API_KEY } = settings();
  if (given && SERVICE_API_KEY && isSameSecret(given, SERVICE_API_KEY)) return { key: "SERVICE_API_KEY" };

  const stored = given?.startsWith(PREFIX) && (await db().serviceKey.findUnique({ where: { hash: hashToken(given) } }));
  if (!stored) return SERVICE_API_KEY || (await db().serviceKey.findFirst()) ? unauthorized(request) : routeIsOff();
  if (stored.providers.includes(findProvider(providerId)?.id ?? providerId)) {
    return { key: stored.name, keyId: stored.id };
  }
  const message = `This key is limited to ${stored.providers.join(", ")}.`;
  logFailure("warn", "provider_not_allowed", message, { key: stored.name });
  return Response.json({ error: "provider_not_allowed", message }, { status: 403 });
}
