import { seedOrganization } from "@/lib/features/organizations/access";
import { hashToken, randomToken } from "@/lib/platform/crypto/random";
import { db } from "@/lib/platform/db/client";
import type { AccessList, Seed } from "@/lib/testing/access/kinds";

function storeKey(userId: string, name: string, organizationId?: string) {
  return db().apiKey.create({ data: { userId, name, organizationId, hash: hashToken(randomToken()), ending: "seed" } });
}

const seedKey: Seed = async ({ user, secret }) => ({ id: (await storeKey(user.id, secret)).id });

const seedOrganizationKey: Seed = async (made) => {
  const { slug } = await seedOrganization(made);
  const organization = await db().organization.findUniqueOrThrow({ where: { slug } });
  return { slug, id: (await storeKey(made.user.id, made.secret, organization.id)).id, name: "Script" };
};

export const access: AccessList = {
  user: [
    "GET /security/api-keys",
    "POST /security/api-keys/revoke",
    "GET /orgs/[slug]/api-keys",
    "POST /orgs/[slug]/api-keys/revoke",
  ],
  recent: ["POST /security/api-keys/create", "POST /orgs/[slug]/api-keys/create"],
  admin: ["POST /admin/api-keys/revoke"],
  records: { "/security/api-keys/revoke": seedKey, "/orgs/[slug]/api-keys": seedOrganizationKey },
  forms: { "/admin/api-keys/revoke": { id: "gone", userId: "nobody" } },
};
