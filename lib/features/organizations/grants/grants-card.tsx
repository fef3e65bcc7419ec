import { providerName } from "@/lib/providers/registry";
import { Anchor } from "@/lib/ui/anchor";
import { Card } from "@/lib/ui/card";
import { PostButton } from "@/lib/ui/form";
import { GrantBadge } from "@/lib/ui/grant-badge";
import { Notice } from "@/lib/ui/notice";
import { ProviderLogo } from "@/lib/ui/provider-logo";
import { Row, Rows } from "@/lib/ui/rows";
import { getT } from "@/lib/ui/texts";
import { formatDay } from "@/lib/ui/time";
import { type Membership, organizationUrl } from "../membership";
import { offersOf } from "../plans";
import { UpgradeNotice } from "../upgrade-notice";
import { type ListedGrant, listSharedGrants } from "./list";
import { findOffer, listOffers } from "./offers";

export async function GrantsCard({ member }: { member: Membership }) {
  if (!member.can("grants:manage")) return null;
  const { organization } = member;
  const inPlan = (await offersOf(organization)).sharedGrants;
  const t = await getT();
  const grants = await listSharedGrants(organization.id);
  // A grant whose provider is no longer offered can still be disconnected.
  const ids = new Set([
    ...(inPlan ? listOffers() : []).map(({ provider }) => provider.id),
    ...grants.map(({ provider }) => provider),
  ]);
  const page = organizationUrl(organization.slug, "/grants");
  return (
    <Card
      title={t("sharedGrants.title")}
      intro={t(ids.size > 0 || !inPlan ? "sharedGrants.intro" : "sharedGrants.none")}
    >
      {!inPlan && <UpgradeNotice organization={organization} reason="sharedGrants" />}
      <Rows>
        {[...ids].map((id) => (
          <GrantRow key={id} page={page} providerId={id} grant={grants.find(({ provider }) => provider === id)} />
        ))}
      </Rows>
    </Card>
  );
}

async function GrantRow({ page, providerId, grant }: { page: string; providerId: string; grant?: ListedGrant }) {
  const t = await getT();
  const provider = providerName(providerId);
  const offer = findOffer(providerId);

  function detail() {
    if (!grant) return t(offer?.isBot ? "sharedGrants.willBeBot" : "sharedGrants.willBeYou");
    if (grant.hasLeft) return t("sharedGrants.left");
    const user = grant.connectedBy ?? t("user.nameless");
    if (grant.isPaused) return t("sharedGrants.paused", { user });
    const values = { account: grant.label, user, day: formatDay(grant.createdAt, t) };
    return t(grant.isBot ? "sharedGrants.asBot" : "sharedGrants.asPerson", values);
  }

  return (
    <Row
      icon={<ProviderLogo id={providerId} />}
      title={
        <>
          {provider} {grant && <GrantBadge state={grant.state} />}
        </>
      }
      detail={detail()}
    >
      {offer && (
        <PostButton action={`${page}/connect`} fields={{ provider: providerId }} small>
          {t(grant ? "sharedGrants.reconnect" : "sharedGrants.connect", { provider })}
        </PostButton>
      )}
      {grant && (
        <PostButton
          action={`${page}/disconnect`}
          fields={{ id: grant.id }}
          ask={t("sharedGrants.disconnectQuestion", { provider })}
          variant="danger"
          small
        >
          {t("sharedGrants.disconnect", { provider })}
        </PostButton>
      )}
    </Row>
  );
}

/** For those who can mend them, a notice of each grant that needs a reconnect. */
export async function StoppedGrants({ member }: { member: Membership }) {
  if (!member.can("grants:manage")) return null;
  const t = await getT();
  const { id, slug } = member.organization;
  const stopped = (await listSharedGrants(id)).filter(({ state }) => state === "reconnect_required");
  return stopped.map(({ provider }) => (
    <Notice key={provider} tone="warn">
      <p>
        {t("sharedGrants.stopped", { provider: providerName(provider) })}{" "}
        <Anchor href={organizationUrl(slug, "/grants")} className="ly:font-medium ly:underline">
          {t("sharedGrants.open")}
        </Anchor>
      </p>
    </Notice>
  ));
}
