import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { noticeUrl, refusalUrl } from "@/lib/http/refusal";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import { unlinkAccount } from "@/lib/users/unlink";

const page = lanyardPath("/link-account");

export const POST = signedInForm(
  { page, recent: true },
  z.object({ accountId: field.text }),
  async (form, signedIn, visit) => {
    const result = await unlinkAccount(signedIn, form.accountId, visit);
    return result.ok ? noticeUrl(page, "unlinked", result.provider) : refusalUrl(page, result);
  },
);
