import { useT } from "#texts";
import { settings } from "@/lib/platform/config/settings";
import { isLoopback } from "@/lib/platform/config/values";
import type { Translator } from "@/lib/texts";
import { Fact, Facts } from "@/lib/ui/facts";
import { ClientName } from "./client-name";
import type { Waiting } from "./requests";
import { ScopeList } from "./scope-list";
import { isBasicScope } from "./scopes";

/** Who asks, for what, and where the answer goes. */
export function ConsentFacts({ waiting: { asked, userCode }, user }: { waiting: Waiting; user: string }) {
  const t = useT();
  const elsewhere = asked.resources
    .map((resource) => new URL(resource))
    .filter(({ origin }) => origin !== settings().AUTH_URL);
  return (
    <Facts>
      <Fact label={t("oauthServer.consent.app")}>
        <ClientName client={asked.client} />
      </Fact>
      <Fact label={t("oauthServer.consent.user")}>{user}</Fact>
      <Fact label={t("oauthServer.consent.scopes")}>
        <ScopeList scopes={asked.scopes.filter(isBasicScope)} />
      </Fact>
      {elsewhere.length > 0 && (
        <Fact label={t("oauthServer.consent.resources")}>{elsewhere.map(({ host }) => host).join(", ")}</Fact>
      )}
      <Fact label={t("oauthServer.consent.destination")}>
        <strong>
          {asked.redirectUri
            ? destinationOf(new URL(asked.redirectUri), t)
            : t("oauthServer.consent.toDevice", { code: `${userCode?.slice(0, 4)}-${userCode?.slice(4)}` })}
        </strong>
      </Fact>
    </Facts>
  );
}

/** After an app's own scheme, the host means nothing and could name any site. */
function destinationOf(url: URL, t: Translator): string {
  if (!/^https?:$/.test(url.protocol)) return t("oauthServer.consent.toApp", { scheme: url.protocol });
  return isLoopback(url) ? t("oauthServer.consent.toLoopback", { host: url.host }) : url.host;
}
