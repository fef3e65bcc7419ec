import type { ReactNode } from "react";
import { Badge } from "@/lib/ui/badge";
import { Icon } from "@/lib/ui/icon";
import { keyIcon } from "@/lib/ui/icons";
import { Row, Rows } from "@/lib/ui/rows";
import { getT } from "@/lib/ui/texts";
import { formatDay, formatRelative } from "@/lib/ui/time";
import type { ListedKey } from "./list";

type Props = { keys: ListedKey[]; ofOrganization?: boolean; button(key: ListedKey): ReactNode };

export async function KeyRows({ keys, ofOrganization, button }: Props) {
  const t = await getT();
  return (
    <Rows>
      {keys.map((key) => {
        const { holder, organization, createdAt, lastUsedAt, expiresAt } = key;
        const isExpired = expiresAt !== null && expiresAt <= new Date();
        const facts = [
          ofOrganization
            ? t("apiKeys.heldBy", { name: holder ?? t("user.nameless") })
            : organization && t("apiKeys.forOrganization", { name: organization }),
          t("apiKeys.created", { day: formatDay(createdAt, t) }),
          lastUsedAt ? t("apiKeys.lastUsed", { time: formatRelative(lastUsedAt, t) }) : t("apiKeys.neverUsed"),
          expiresAt && !isExpired && t("apiKeys.expires", { day: formatDay(expiresAt, t) }),
        ];
        const detail = (
          <>
            <p>{facts.filter(Boolean).join(" · ")}</p>
            <p className="ly:mt-1 ly:font-mono ly:text-xs ly:wrap-anywhere">{`…${key.ending} · ${key.scopes.join(" ")}`}</p>
          </>
        );
        return (
          <Row key={key.id} icon={<Icon icon={keyIcon} />} title={<span id={key.id}>{key.name}</span>} detail={detail}>
            {isExpired && <Badge tone="warn">{t("apiKeys.expired")}</Badge>}
            {key.isSuspended && <Badge tone="warn">{t("organizations.suspended")}</Badge>}
            {button(key)}
          </Row>
        );
      })}
    </Rows>
  );
}
