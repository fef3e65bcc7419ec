import { once } from "node:events";
import { createServer } from "node:http";
import { listen, loopback } from "../ports";
import { revoke, signOut } from "./controls";
import { createOidcProvider } from "./oidc";
import type { PersonInput } from "./people";
import { routes } from "./routes";
import { client, type Site, type Switches } from "./site";
import { Store } from "./store";

export type LocalProvider = Awaited<ReturnType<typeof startLocalProvider>>;

export const defaultSwitches: Switches = { tokenLifetime: 3600, outage: false };

/** How the app is set up for each of the two providers. `second` keeps the other defaults, as a stranger's provider would. */
const ownSettings: Record<string, Record<string, string>> = {
  local: { TRUST_EMAIL: "true", EXPOSE_TOKEN: "true", CLAIMS: "department,groups,hometown:once,mood:session" },
};

/** Starts a real OpenID provider with made-up people. Its people, keys and grants outlive it only in `file`. */
export async function startLocalProvider(options: { appUrl: string; id?: string; port?: number; file?: string }) {
  const { id = "local" } = options;
  const store = new Store(options.file);
  const server = createServer();
  const site: Site = {
    id,
    name: id.charAt(0).toUpperCase() + id.slice(1),
    issuer: `http://${loopback}:${await listen(server, options.port)}`,
    appUrl: options.appUrl,
    store,
    switches: { ...defaultSwitches },
  };
  const provider = createOidcProvider(site);
  provider.use(routes(site, provider));
  server.on("request", provider.callback());

  const counts = { refreshes: 0 };
  provider.on("grant.success", ({ oidc }) => {
    if (oidc.params?.grant_type === "refresh_token") counts.refreshes++;
  });

  const settings = { ID: client.id, SECRET: client.secret, ISSUER: site.issuer, EVENTS: "true", ...ownSettings[id] };
  return {
    id,
    name: site.name,
    /** The issuer, which is also the address of the switches page. */
    url: site.issuer,
    client,
    /** The `AUTH_<ID>_…` variables that turn this provider on in the app. */
    settings: Object.fromEntries(
      Object.entries(settings).map(([name, value]) => [`AUTH_${id.toUpperCase()}_${name}`, value]),
    ),
    /** Assign to a switch to throw it. */
    switches: site.switches,
    counts,
    savePerson: (person: PersonInput) => store.savePerson(person),
    grantsOf: (sub: string) => store.list("Grant").filter((grant) => grant.accountId === sub),
    revoke: (sub: string) => revoke(site, sub),
    signOut: (sub: string) => signOut(site, provider, sub),
    async stop() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}
