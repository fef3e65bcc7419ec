import * as z from "zod";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl } from "@/lib/http/refusal";
import { db } from "@/lib/platform/db/client";
import { forgetBrowsers } from "@/lib/sessions/remembered-browser";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { audit } from "@/lib/users/audit/audit";

const page = lanyardPath("/security");

export const POST = signedInForm({ page, recent: true }, z.object({}), async (_form, { user }, visit) => {
  await db().$transaction(async (tx) => {
    const count = await forgetBrowsers(tx, user.id);
    if (count > 0) await audit({ type: "browsers_forgotten", userId: user.id, ip: visit.ip, details: { count } }, tx);
  });
  return noticeUrl(page, "browsers_forgotten");
});
