import * as z from "zod";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { methodName } from "@/lib/sign-in/method";
import { ButtonLink } from "@/lib/ui/button";
import { Card } from "@/lib/ui/card";
import { Icon } from "@/lib/ui/icon";
import {
  arrowRightToBracketIcon,
  keyIcon,
  linkIcon,
  lockIcon,
  shieldHalvedIcon,
  triangleExclamationIcon,
} from "@/lib/ui/icons";
import { Row, Rows } from "@/lib/ui/rows";
import { getT } from "@/lib/ui/texts";
import { Time } from "@/lib/ui/time";
import { eventText } from "@/lib/users/audit/find-events";
import { listActivity } from "@/lib/users/audit/own-activity";

const LATEST = 5;
const PAGE_SIZE = 25;
const eventId = z
  .string()
  .regex(/^\d{1,18}$/)
  .transform(BigInt);

/** The first that matches an event's type is its icon. */
const icons = [
  [/failed|refused|dead|^(user_)?locked/, triangleExclamationIcon],
  [/^signed_(in|up)/, arrowRightToBracketIcon],
  [/passkey/, keyIcon],
  [/password/, lockIcon],
  [/link|grant|token/, linkIcon],
] as const;

export async function ActivityCard({ userId, olderThan }: { userId: string; olderThan?: string }) {
  const t = await getT();
  const before = eventId.safeParse(olderThan).data;
  const size = before ? PAGE_SIZE : LATEST;
  const found = await listActivity(userId, size + 1, before);
  const events = found.slice(0, size);

  return (
    <Card id="activity" title={t("security.activity")} intro={t("security.activityLead")}>
      <Rows>
        {events.map(({ id, at, type, method, ip, byUser }) => (
          <Row
            key={id}
            icon={<Icon icon={icons.find(([pattern]) => pattern.test(type))?.[1] ?? shieldHalvedIcon} />}
            title={eventText(type, t)}
            detail={
              <>
                <Time value={at} />
                {[method && methodName(method, t), byUser ? ip : t("security.bySite")].map(
                  (text) => text && ` · ${text}`,
                )}
              </>
            }
          />
        ))}
      </Rows>
      <div className="ly:flex ly:flex-wrap ly:gap-2 ly:empty:hidden">
        {Boolean(before) && (
          <ButtonLink href={lanyardPath("/security#activity")} variant="secondary" small>
            {t("security.latestActivity")}
          </ButtonLink>
        )}
        {found.length > size && (
          <ButtonLink href={lanyardPath(`/security?activity=${events.at(-1)?.id}#activity`)} variant="secondary" small>
            {t("security.olderActivity")}
          </ButtonLink>
        )}
      </div>
    </Card>
  );
}
