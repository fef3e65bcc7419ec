import { pageVisit } from "@/lib/http/page-visit";
import { absoluteUrl } from "@/lib/http/urls";
import { db } from "@/lib/platform/db/client";
import { Anchor } from "@/lib/ui/anchor";
import { Card } from "@/lib/ui/card";
import { CopyButton } from "@/lib/ui/copy-button";
import { Fact, Facts } from "@/lib/ui/facts";
import { PostButton } from "@/lib/ui/form";
import { Notice } from "@/lib/ui/notice";
import { Row, Rows } from "@/lib/ui/rows";
import { getT } from "@/lib/ui/texts";
import { formatTime } from "@/lib/ui/time";
import type { Member } from "../check-member";
import { organizationUrl } from "../membership";
import { rolesWith } from "../roles";
import { UpgradeNotice } from "../upgrade-notice";
import { checkDirectoryOffered, newToken } from "./manage";
import { SCIM_PATH } from "./scim/protocol";

function Copyable({ text }: { text: string }) {
  return (
    <span className="ly:flex ly:flex-wrap ly:items-center ly:gap-3">
      <code className="ly:min-w-0 ly:font-mono ly:text-foreground ly:wrap-anywhere ly:select-all">{text}</code>{" "}
      <CopyButton text={text} small />
    </span>
  );
}

export async function TokensCard({ member: { organization, signedIn } }: { member: Member }) {
  const t = await getT();
  const { id: organizationId, slug } = organization;
  const action = (verb: string) => organizationUrl(slug, `/directory/${verb}`);
  const directory = await db().scimDirectory.findUnique({
    where: { organizationId },
    include: { tokens: { orderBy: { createdAt: "asc" } }, _count: { select: { groups: true } } },
  });
  const tokens = directory?.tokens ?? [];
  const userId = { in: tokens.map(({ createdBy }) => createdBy) };
  const trusted = await db().member.findMany({
    where: { organizationId, userId, suspendedFor: null, role: { in: rolesWith("sso:manage") } },
  });
  const made = await newToken.take(await pageVisit(), signedIn.id, (held) => held.organizationId === organizationId);
  const isOn = await db().connection.count({ where: { organizationId, isOn: true } });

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
        {tokens.map(({ id, ending, createdBy, lastUsedAt }) => (
          <Row
            key={id}
            title={<code id={id}>lys_…{ending}</code>}
            detail={
              <>
                <p>
                  {lastUsedAt ? t("directory.lastUsed", { time: formatTime(lastUsedAt, t) }) : t("directory.unused")}
                </p>
                {!trusted.some((each) => each.userId === createdBy) && (
                  <p className="ly:text-warn">{t("directory.creatorGone")}</p>
                )}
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
      <div className="ly:flex ly:flex-wrap ly:items-center ly:gap-3">
        {(await checkDirectoryOffered(organization)).ok ? (
          <PostButton action={action("create")} variant="primary">
            {t("directory.create")}
          </PostButton>
        ) : (
          <UpgradeNotice organization={organization} reason="directory" />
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
