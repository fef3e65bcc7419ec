import * as z from "zod";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl } from "@/lib/http/refusal";
import { signOutOthers } from "@/lib/sessions/browsers";
import { signedInForm } from "@/lib/sessions/signed-in-form";

const page = lanyardPath("/security");
const schema = z.object({ sessionId: z.string().optional() });

export const POST = signedInForm({ page, recent: true }, schema, async ({ sessionId }, signedIn, visit) => {
  await signOutOthers(signedIn, sessionId, visit);
  return noticeUrl(page, sessionId === undefined ? "browsers_signed_out" : "browser_signed_out");
});
