import { Anchor } from "@/lib/ui/anchor";
import { Notice } from "@/lib/ui/notice";
import { getT } from "@/lib/ui/texts";
import { organizationUrl } from "./membership";
import { findSolelyOwned } from "./succession";

/** Tells a user who is about to delete their account which organizations stand in the way, or would go with it. */
export async function OwnedNotice({ userId }: { userId: string }) {
  const t = await getT();
  const owned = await findSolelyOwned(userId);
  const shared = owned.filter((each) => each.shared);
  if (owned.length === 0) return null;
  return (
    <Notice tone="warn">
      <p>{t(shared.length > 0 ? "organizations.handOverFirst" : "organizations.deletedWithUser")}</p>
      <ul className="ly:list-disc ly:pl-5">
        {(shared.length > 0 ? shared : owned).map(({ slug, name }) => (
          <li key={slug}>
            <Anchor href={organizationUrl(slug)}>{name}</Anchor>
          </li>
        ))}
      </ul>
    </Notice>
  );
}
