import { randomUUID } from "node:crypto";
import { db } from "@/lib/platform/db/client";
import type { AccessList, Seed } from "@/lib/testing/access/kinds";

const seed: Seed = async ({ user, secret }) => {
  const [slug, id] = [randomUUID(), randomUUID()];
  const domain = `${slug}.example`;
  await db().organization.create({
    data: {
      slug,
      name: secret,
      members: { create: { userId: user.id, role: "owner" } },
      domains: { create: { name: domain, verifiedName: domain, token: "token" } },
      directory: { create: { tokens: { create: { id, hash: id, ending: "seed", createdBy: user.id } } } },
    },
  });
  return { slug, id };
};

export const directoryAccess = {
  key: ["GET", "POST", "PUT", "PATCH", "DELETE"].map((method) => `${method} /api/scim/v2/[...path]`),
  user: ["GET /orgs/[slug]/directory"],
  recent: ["create", "revoke", "remove"].map((verb) => `POST /orgs/[slug]/directory/${verb}`),
  records: { "/orgs/[slug]/directory": seed },
} satisfies AccessList;
