import * as z from "zod";
import { formRoute } from "@/lib/http/form-route";
import { adminUserPath, lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl } from "@/lib/http/refusal";
import { hashToken } from "@/lib/platform/crypto/random";
import { endImpersonations } from "@/lib/sessions/end-impersonation";

// It asks for no user, so that the banner of a tab that has been open past the hour still leads back.
export const POST = formRoute(z.object({}), async (_form, visit) => {
  const [userId] = await endImpersonations({ tokenHash: hashToken(visit.cookie("session") ?? "") }, { ip: visit.ip });
  return noticeUrl(userId ? adminUserPath(userId) : lanyardPath("/admin"), "impersonation_ended");
});
