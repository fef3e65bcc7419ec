import { db } from "@/lib/platform/db/client";
import type { AccessList } from "@/lib/testing/access/kinds";

export const access: AccessList = {
  // These take a client's credentials or a token, and answer with OAuth's own errors.
  open: [
    "GET /.well-known/oauth-authorization-server",
    "GET /.well-known/oauth-protected-resource",
    "GET /.well-known/oauth-protected-resource/api",
    "GET /.well-known/oauth-protected-resource/api/mcp",
    "GET /api/oauth/authorize",
    "POST /api/oauth/device",
    "POST /api/oauth/introspect",
    "POST /api/oauth/register",
    "POST /api/oauth/revoke",
    "POST /api/oauth/token",
    "GET /api/oauth/userinfo",
    "POST /api/oauth/userinfo",
  ],
  key: ["GET /api/mcp", "POST /api/mcp"],
  user: [
    "GET /api/oauth/continue",
    "GET /oauth/consent",
    "POST /oauth/consent/answer",
    "GET /oauth/device",
    "POST /oauth/device/submit",
    "GET /security/apps",
    "POST /security/apps/revoke",
  ],
  admin: [
    "GET /admin/oauth-clients",
    "POST /admin/oauth-clients/create",
    "POST /admin/oauth-clients/new-secret",
    "POST /admin/oauth-clients/remove",
    "POST /admin/oauth-clients/revoke",
    "POST /admin/oauth-clients/update",
  ],
  forms: { "/admin/oauth-clients/revoke": { id: "gone", userId: "nobody" } },
  records: {
    "/security/apps/revoke": async ({ user, secret }) => {
      const metadata = { redirect_uris: ["https://client.example/callback"] };
      const client = { create: { id: crypto.randomUUID(), kind: "registered", name: secret, metadata } };
      const { id } = await db().oAuthConsent.create({ data: { user: { connect: { id: user.id } }, client } });
      return { id };
    },
  },
};
