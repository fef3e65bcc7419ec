import { PrismaPg } from "@prisma/adapter-pg";
import { betterAuth } from "better-auth";
import { prismaAdapter } from "better-auth/adapters/prisma";
import { genericOAuth } from "better-auth/plugins/generic-oauth";
import { PrismaClient } from "./generated/client.ts";

const { env } = process;
const prisma = new PrismaClient({
  adapter: new PrismaPg({ connectionString: env.DATABASE_URL, idleTimeoutMillis: 60_000 }),
});

const acme = {
  providerId: "acme",
  discoveryUrl: `${env.AUTH_ACME_ISSUER}/.well-known/openid-configuration`,
  clientId: env.AUTH_ACME_ID,
  clientSecret: env.AUTH_ACME_SECRET,
  scopes: ["openid", "profile", "email"],
  pkce: true,
};

export const auth = betterAuth({
  baseURL: env.AUTH_URL,
  secret: env.AUTH_SECRET,
  database: prismaAdapter(prisma, { provider: "postgresql" }),
  advanced: { database: { joins: true } },
  session: { cookieCache: { enabled: env.COOKIE_CACHE === "on", maxAge: 30 * 60 } },
  databaseHooks: { session: { create: { after: async () => {} } } },
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
  // The build has no provider to discover.
  plugins: [genericOAuth({ config: env.AUTH_ACME_ISSUER ? [acme] : [] })],
});
