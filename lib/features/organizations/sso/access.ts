import { randomUUID } from "node:crypto";
import { db } from "@/lib/platform/db/client";
import type { AccessList, Seed } from "@/lib/testing/access/kinds";

const forms = [
  "save",
  "try",
  "turn-on",
  "turn-off",
  "remove",
  "rules",
  "groups/map",
  "groups/remove",
  "saml/attributes",
];
const domainForms = ["add", "check", "remove"].map((verb) => `domains/${verb}`);

/** Its domain is verified and its issuer is no URL, so that no form sends a request anywhere. */
const seed: Seed = async ({ user, secret }) => {
  const domain = `${randomUUID()}.example`;
  const { slug } = await db().organization.create({
    data: {
      slug: randomUUID(),
      name: secret,
      members: { create: { userId: user.id, role: "owner" } },
      domains: { create: { name: domain, verifiedName: domain, token: "token" } },
    },
  });
  return {
    slug,
    domain,
    issuer: "none",
    metadata: "<none/>",
    clientId: "client",
    id: "none",
    group: "staff",
    role: "member",
  };
};

export const ssoAccess = {
  open: ["GET /sign-in/sso", "POST /sign-in/sso/start", "GET /api/auth/saml/[connection]"],
  user: ["GET /orgs/[slug]/sso", "GET /orgs/[slug]/sign-in", "POST /orgs/[slug]/sign-in/leave"],
  recent: [...forms, ...domainForms].map((path) => `POST /orgs/[slug]/sso/${path}`),
  upload: ["POST /orgs/[slug]/sso/saml/save"],
  records: { "/orgs/[slug]/sso": seed, "/orgs/[slug]/sign-in": seed },
} satisfies AccessList;
