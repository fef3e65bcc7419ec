import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { adminUserPath, lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl, refusalUrl, refuse } from "@/lib/http/refusal";
import { withQuery } from "@/lib/http/urls";
import { config } from "@/lib/platform/config/config";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { mergeUsers } from "@/lib/users/merge/merge";

const schema = z.object({ from: field.text, into: field.text, understood: field.checkbox });
const page = ({ from, into }: z.infer<typeof schema>) => withQuery(lanyardPath("/admin/merge"), { from, into });

export const POST = signedInForm({ page, role: ADMIN, recent: true }, schema, async (form, { user }, { ip }) => {
  if (!config().merging) return refusalUrl(page(form), refuse("merge_off"));
  if (!form.understood) return page(form);
  const merged = await mergeUsers(form.from, form.into, { actor: user.id, ip });
  if (!merged.ok) return refusalUrl(page(form), merged);
  return noticeUrl(adminUserPath(form.into), "users_merged");
});
