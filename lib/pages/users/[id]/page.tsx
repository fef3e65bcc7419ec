import { requireSignedIn } from "@/lib/auth";
import { storableText } from "@/lib/http/json";
import type { PageProps } from "@/lib/http/page-visit";
import { db } from "@/lib/platform/db/client";
import { Avatar } from "@/lib/ui/avatar";
import { NarrowPage } from "@/lib/ui/page";
import { showNotFound } from "@/lib/ui/show-not-found";
import { getT, titled } from "@/lib/ui/texts";
import { relayedPicture } from "@/lib/users/relay-picture";

export const generateMetadata = titled("user.title");

export default async function UserPage({ params }: PageProps<{ id: string }>) {
  const t = await getT();
  const signedIn = await requireSignedIn();
  const id = storableText((await params).id);
  const user = await db().user.findUnique({ where: { id }, select: { name: true, image: true } });
  if (!user) showNotFound();
  return (
    <NarrowPage framed title={user.name ?? t("user.nameless")} footer={id === signedIn.user.id && t("user.yours")}>
      <Avatar name={user.name} image={relayedPicture({ ...user, id })} size="large" />
    </NarrowPage>
  );
}
