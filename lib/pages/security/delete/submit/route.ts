import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl, refusalUrl, refuse } from "@/lib/http/refusal";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { deleteUser } from "@/lib/users/delete";

const page = lanyardPath("/security/delete");
const schema = z.object({ understood: field.checkbox });

export const POST = signedInForm({ page, recent: true }, schema, async ({ understood }, { user }, visit) => {
  const result = understood ? await deleteUser(user.id, { ip: visit.ip }, visit) : refuse("deletion_unconfirmed");
  if (!result.ok) return refusalUrl(page, result);
  visit.clearCookie("session");
  return noticeUrl(lanyardPath("/sign-in"), "user_deleted");
});
