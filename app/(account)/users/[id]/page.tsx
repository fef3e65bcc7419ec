import { showNotFound } from "@/app/show-not-found";
import { requireSignedIn } from "@/auth";
import { Avatar } from "@/components/avatar";
import { NarrowPage } from "@/components/page";
import { getT, titled } from "@/components/texts";
import { db } from "@/lib/db/client";
import { storableText } from "@/lib/http/json";
import type { PageProps } from "@/lib/http/page-visit";
import { relayedPicture } from "@/lib/users/relay-picture";

export const generateMetadata = titled("user.title");

export default async function UserPage({ params }: PageProps<{ id: string }>) {
  const t = await getT();
  const signedIn = await requireSignedIn();
  const id = storableText((await params).id);
  const user = await db().user.findUnique({ where: { id }, select: { name: true, image: true } });
  if (!user) showNotFound();
  return (
    <NarrowPage title={user.name ?? t("user.nameless")} footer={id === signedIn.user.id && t("user.yours")}>
      <Avatar name={user.name} image={relayedPicture({ ...user, id })} size="large" />
    </NarrowPage>
  );
}
