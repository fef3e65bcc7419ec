import { redirect } from "next/navigation";
import { getSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, readQuery } from "@/lib/http/page-visit";
import { safeReturnTo } from "@/lib/http/urls";
import { PostButton } from "@/lib/ui/form";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";

export const generateMetadata = titled("signOut.title");

export default async function SignOutPage(props: PageProps) {
  const t = await getT();
  const returnTo = safeReturnTo((await readQuery(props)).returnTo);
  if (!(await getSignedIn())) redirect(returnTo);
  return (
    <NarrowPage title={t("signOut.title")} intro={t("signOut.intro")}>
      <PostButton action={lanyardPath("/sign-out/submit")} fields={{ returnTo }} variant="primary" wide>
        {t("signOut.submit")}
      </PostButton>
    </NarrowPage>
  );
}
