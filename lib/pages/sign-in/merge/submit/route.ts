import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl, refusalUrl } from "@/lib/http/refusal";
import { withQuery } from "@/lib/http/urls";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { advance, follow } from "@/lib/sign-in/advance";
import type { Attempt } from "@/lib/sign-in/attempt";
import { expiredUrl, findAttempt } from "@/lib/sign-in/attempt-store";
import { runPipeline } from "@/lib/sign-in/pipeline";
import { runMerge } from "@/lib/users/merge/merge";

const accountsPage = lanyardPath("/link-account");

// The first post takes up the offer, and starts the other user's proof. The second confirms the preview.
export const POST = signedInForm(
  { page: ({ attempt }) => withQuery(lanyardPath("/sign-in/merge"), { attempt }), recent: true },
  z.object({ attempt: field.text, understood: field.checkbox }),
  async (form, _signedIn, visit) => {
    const found = await findAttempt(visit, form.attempt);
    if (found?.pause?.page !== "merge" || !("sessionId" in found.intent)) return expiredUrl(undefined, accountsPage);
    const { intent, pause: shown } = found;
    const attempt: Attempt = { ...found, intent: { ...intent, kind: "merge" } };

    const outcome = await runPipeline(attempt, visit);
    const pause = outcome.kind === "paused" ? outcome.pause : undefined;
    const isConfirmed = form.understood && shown.isProved && pause?.page === "merge" && pause.userId === shown.userId;
    if (!isConfirmed) return follow(attempt, outcome, visit);

    const proofs = { visit, sessionId: intent.sessionId, attemptId: attempt.id, accountId: shown.accountId };
    const merged = await runMerge(shown.userId, intent.userId, { actor: intent.userId, ip: visit.ip }, proofs);
    if (!merged.ok) return refusalUrl(accountsPage, merged);
    // The link that began it stores its tokens, which may have replaced the account's old ones.
    await advance({ ...attempt, intent: { ...intent, kind: "link" }, remember: false }, visit);
    return noticeUrl(accountsPage, "users_merged");
  },
);
