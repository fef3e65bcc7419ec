import * as z from "zod";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { countBrowsers, listBrowsersFrom } from "@/lib/sessions/browsers";
import type { SignedIn } from "@/lib/sessions/load";
import { methodName } from "@/lib/sign-in/method";
import { Badge } from "@/lib/ui/badge";
import { browserName } from "@/lib/ui/browser-name";
import { ButtonLink } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { PostButton } from "@/lib/ui/form";
import { Icon } from "@/lib/ui/icon";
import { laptopIcon, mobileScreenIcon } from "@/lib/ui/icons";
import { Row, Rows } from "@/lib/ui/rows";
import { getT } from "@/lib/ui/texts";
import { formatRelative } from "@/lib/ui/time";

const action = lanyardPath("/security/browsers/sign-out");
const PAGE_SIZE = 20;
const pageNumber = z.coerce.number().int().min(1).catch(1);

export async function BrowsersCard({ signedIn, askedPage }: { signedIn: SignedIn; askedPage?: string }) {
  const t = await getT();
  const total = await countBrowsers(signedIn.user.id);
  const pages = Math.max(1, Math.ceil(total / PAGE_SIZE));
  const page = Math.min(pageNumber.parse(askedPage), pages);
  const browsers = await listBrowsersFrom(signedIn.user.id, signedIn.id, {
    skip: (page - 1) * PAGE_SIZE,
    take: PAGE_SIZE,
  });
  const signOutAll = (
    <PostButton action={action} ask={t("ask.signOutOthers", { count: total - 1 })} small>
      {t("security.endOthers")}
    </PostButton>
  );

  return (
    <Card id="browsers" title={t("security.browsers")} actions={total > 1 && signOutAll}>
      <Rows>
        {browsers.map(({ id, provider, ip, userAgent, lastSeenAt }) => (
          <Row
            key={id}
            icon={<Icon icon={userAgent?.includes("Mobi") ? mobileScreenIcon : laptopIcon} />}
            title={browserName(userAgent, t)}
            detail={[
              methodName(provider, t),
              ip,
              t("security.lastSeen", { time: formatRelative(id === signedIn.id ? new Date() : lastSeenAt, t) }),
            ]
              .filter(Boolean)
              .join(" · ")}
          >
            {id === signedIn.id ? (
              <Badge tone="good">{t("security.thisBrowser")}</Badge>
            ) : (
              <PostButton
                action={action}
                fields={{ sessionId: id }}
                ask={t("ask.signOutBrowser", { browser: browserName(userAgent, t) })}
                small
              >
                {t("security.signOut")}
              </PostButton>
            )}
          </Row>
        ))}
      </Rows>
      {pages > 1 && (
        <div className="ly:flex ly:flex-wrap ly:items-center ly:gap-2">
          <p className="ly:grow ly:text-sm ly:text-muted-foreground">
            {t("security.browsersPage", { page, pages, total })}
          </p>
          {page > 1 && <PageLink page={page - 1} label={t("security.newerBrowsers")} />}
          {page < pages && <PageLink page={page + 1} label={t("security.olderBrowsers")} />}
        </div>
      )}
    </Card>
  );
}

function PageLink({ page, label }: { page: number; label: string }) {
  return (
    <ButtonLink href={lanyardPath(`/security?browsers=${page}#browsers`)} variant="secondary" small>
      {label}
    </ButtonLink>
  );
}
