import { PrismaAdapter } from "@auth/prisma-adapter";
import { PrismaPg } from "@prisma/adapter-pg";
import NextAuth from "next-auth";
import { PrismaClient } from "./generated/client.ts";

const prisma = new PrismaClient({
  adapter: new PrismaPg({ connectionString: process.env.DATABASE_URL, idleTimeoutMillis: 60_000 }),
});

// The provider's id, secret and issuer come from AUTH_ACME_*. With an adapter, sessions are in the database.
export const { auth, handlers } = NextAuth({
  adapter: PrismaAdapter(prisma),
  providers: [{ id: "acme", name: "Acme", type: "oidc" }],
  events: { signIn: async () => {} },
});
