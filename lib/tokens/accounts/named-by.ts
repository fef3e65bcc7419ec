import type { Prisma } from "#prisma-client";
import type { Provider } from "@/lib/providers/oauth/descriptor";
import { plainIssuer } from "@/lib/providers/oauth/metadata";

/** The accounts that a provider's message can mean: those of its present issuer, and of `sub` if it names one. */
export function accountsNamedBy(provider: Provider, sub?: string): Prisma.AccountWhereInput {
  return {
    provider: provider.id,
    issuer: plainIssuer(provider.issuer),
    OR: sub ? [{ idTokenSubject: sub }, { idTokenSubject: null, providerAccountId: sub }] : undefined,
  };
}
