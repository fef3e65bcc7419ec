import { redirect } from "next/navigation";
import { requireSignedIn } from "@/lib/auth";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { type PageProps, pageVisit, readQuery } from "@/lib/http/page-visit";
import { withQuery } from "@/lib/http/urls";
import { db } from "@/lib/platform/db/client";
import { providerName } from "@/lib/providers/registry";
import { methodOf } from "@/lib/sign-in/attempt";
import { findAttempt } from "@/lib/sign-in/attempt-store";
import { Anchor } from "@/lib/ui/anchor";
import { PostButton } from "@/lib/ui/form";
import { MergePreview } from "@/lib/ui/merge-preview";
import { NarrowPage } from "@/lib/ui/page";
import { getT, titled } from "@/lib/ui/texts";
import { runMerge } from "@/lib/users/merge/merge";

export const generateMetadata = titled("merge.title");

export default async function MergePage(props: PageProps) {
  const t = await getT();
  const { id: sessionId, user } = await requireSignedIn({ recent: true });
  const visit = await pageVisit();
  const attempt = await findAttempt(visit, (await readQuery(props)).attempt);
  const frame = {
    title: t("merge.title"),
    footer: <Anchor href={lanyardPath("/link-account")}>{t("merge.cancel")}</Anchor>,
  };
  if (attempt?.pause?.page !== "merge" || !("sessionId" in attempt.intent) || attempt.intent.sessionId !== sessionId) {
    redirect(withQuery(lanyardPath("/link-account"), { error: "expired" }));
  }

  const form = { action: lanyardPath("/sign-in/merge/submit"), fields: { attempt: attempt.id } };
  const { userId, accountId, isProved } = attempt.pause;
  // Nothing of the other user is shown until they are proved.
  if (!isProved) {
    return (
      <NarrowPage {...frame} intro={t("merge.offer", { provider: providerName(methodOf(attempt.proof)) })}>
        <PostButton {...form} variant="primary" wide>
          {t("merge.start")}
        </PostButton>
      </NarrowPage>
    );
  }

  const from = await db().user.findUniqueOrThrow({ where: { id: userId } });
  const proofs = { visit, sessionId, attemptId: attempt.id, accountId };
  const preview = await runMerge(userId, user.id, { actor: user.id, dryRun: true }, proofs);
  return (
    <NarrowPage {...frame}>
      <MergePreview from={from} into={user} preview={preview} form={form} />
    </NarrowPage>
  );
}
