import type Provider from "oidc-provider";
import { providerIdOf, type Site } from "./site";

/** Ends every grant of a person, as if they had removed the app in the provider's settings. */
export function revoke({ store }: Site, sub: string) {
  store.remove((payload, model) => payload.accountId === sub && model !== "Session");
}

/** Ends a person's sessions at the provider, and sends the app a logout token for each. Returns how many. */
export async function signOut(site: Site, provider: Provider, sub: string) {
  const { store, appUrl } = site;
  const sessions = store.list("Session").filter((session) => session.accountId === sub);
  for (const session of sessions) {
    for (const [clientId, { sid }] of Object.entries(session.authorizations ?? {})) {
      // oidc-provider's types leave this method out.
      const app = (await provider.Client.find(clientId)) as unknown as {
        backchannelLogoutUri: string;
        backchannelLogout(sub: string, sid: string): Promise<void>;
      };
      app.backchannelLogoutUri = `${appUrl}/api/auth/backchannel-logout/${providerIdOf(site, clientId)}`;
      if (sid) await app.backchannelLogout(sub, sid);
    }
    store.remove((payload) => payload === session);
  }
  return sessions.length;
}
