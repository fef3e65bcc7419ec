import type { Provider } from "@/lib/providers/oauth/descriptor";
import { findProvider, providers } from "@/lib/providers/registry";
import { organizationOptions } from "../options";

export type Offer = { provider: Provider; scopes: string[]; isBot: boolean };

/** What an organization can connect: the providers in the option `sharedGrants`, or else all that are set up. */
export function listOffers(): Offer[] {
  const { sharedGrants } = organizationOptions();
  if (!sharedGrants) return providers().map((provider) => ({ provider, scopes: [], isBot: false }));
  return Object.entries(sharedGrants).flatMap(([id, { scopes, bot }]) => {
    const provider = findProvider(id);
    if (bot && provider && !provider.asBot) {
      throw new Error(`${provider.name} gives no bot's token. Remove \`bot\` from sharedGrants in lanyard.config.ts.`);
    }
    return provider ? { provider: providerFor(provider, { isBot: bot }), scopes, isBot: bot } : [];
  });
}

export const findOffer = (providerId: string) => listOffers().find(({ provider }) => provider.id === providerId);

export function providerFor(provider: Provider, { isBot }: { isBot: boolean }): Provider {
  return isBot ? { ...provider, ...provider.asBot } : provider;
}
