import { pageVisit } from "@/lib/http/page-visit";
import { absoluteUrl } from "@/lib/http/urls";
import { db } from "@/lib/platform/db/client";
import { Anchor } from "@/lib/ui/anchor";
import { Card } from "@/lib/ui/card";
import { Copyable } from "@/lib/ui/copyable";
import { Fact, Facts } from "@/lib/ui/facts";
import { PostButton } from "@/lib/ui/form";
import { Notice } from "@/lib/ui/notice";
import { Row, Rows } from "@/lib/ui/rows";
import { getT } from "@/lib/ui/texts";
import { formatTime } from "@/lib/ui/time";
import type { Member } from "../check-member";
import { findExposedTokens } from "../directory-tokens";
import { organizationUrl } from "../membership";
import { UpgradeNotice } from "../upgrade-notice";
import { checkDirectoryOffered, newToken } from "./manage";
import { SCIM_PATH } from "./scim/protocol";

export async function TokensCard({ member: { organization, signedIn } }: { member: Member }) {
  const t = await getT();
  const { id: organizationId, slug } = organization;
  const action = (verb: string) => organizationUrl(slug, `/directory/${verb}`);
  const directory = await db().scimDirectory.findUnique({
    where: { organizationId },
    include: { tokens: { orderBy: { createdAt: "asc" } }, _count: { select: { groups: true } } },
  });
  const tokens = directory?.tokens ?? [];
  const exposed = await findExposedTokens(db(), { organizationId });
  const made = await newToken.take(await pageVisit(), signedIn.id, (held) => held.organizationId === organizationId);
  const isOn = await db().connection.count({ where: { organizationId, isOn: true } });
  const isOffered = (await checkDirectoryOffered(organization)).ok;
  const upgrade = !isOffered && <UpgradeNotice organization={organization} reason="directory" />;
  if (upgrade && !directory) return <Card title={t("directory.title")}>{upgrade}</Card>;

  return (
    <Card title={t("directory.title")} intro={t("directory.intro")}>
      {made && (
        <Notice tone="good">
          <p>{t("directory.copyNow")}</p>
          <Copyable text={made.token} />
        </Notice>
      )}
      {!isOn && (
        <Notice tone="warn">
          <p>{t("directory.noConnection")}</p>
          <Anchor href={organizationUrl(slug, "/sso")}>{t("sso.tab")}</Anchor>
        </Notice>
      )}
      <Facts>
        <Fact label={t("directory.url")}>
          <Copyable text={absoluteUrl(SCIM_PATH)} />
        </Fact>
        {directory && (
          <Fact label={t("directory.received")}>
            {t("directory.counts", { users: directory.activeCount, groups: directory._count.groups })}
          </Fact>
        )}
      </Facts>
      <Rows>
        {tokens.map(({ id, ending, lastUsedAt }) => (
          <Row
            key={id}
            title={<code id={id}>lys_…{ending}</code>}
            detail={
              <>
                <p>
                  {lastUsedAt ? t("directory.lastUsed", { time: formatTime(lastUsedAt, t) }) : t("directory.unused")}
                </p>
                {exposed.some((each) => each.id === id) && <p className="ly:text-warn">{t("directory.creatorGone")}</p>}
              </>
            }
          >
            <PostButton
              action={action("revoke")}
              fields={{ id }}
              ask={{ question: t("directory.askRevoke"), detail: t("directory.askRevokeDetail") }}
              aria-describedby={id}
              small
            >
              {t("directory.revoke")}
            </PostButton>
          </Row>
        ))}
      </Rows>
      {upgrade}
      <div className="ly:flex ly:flex-wrap ly:items-center ly:gap-3">
        {isOffered && (
          <PostButton action={action("create")} variant="primary">
            {t("directory.create")}
          </PostButton>
        )}
        {directory && tokens.length === 0 && (
          <PostButton
            action={action("remove")}
            ask={{ question: t("directory.askRemove"), detail: t("directory.askRemoveDetail") }}
            variant="danger"
          >
            {t("directory.remove")}
          </PostButton>
        )}
      </div>
    </Card>
  );
}
