import * as z from "zod";
import { field } from "@/lib/http/form-route";
import { adminUserPath, lanyardPath } from "@/lib/http/lanyard-path";
import { FOREVER } from "@/lib/http/limits/streak";
import { noticeUrl, type Refusal, refusalUrl, refuse } from "@/lib/http/refusal";
import { ADMIN } from "@/lib/sessions/claims/roles";
import { signedInForm } from "@/lib/sessions/signed-in-form";
import type { NoticeCode } from "@/lib/texts";
import * as administer from "@/lib/users/administer";
import { deleteUser } from "@/lib/users/delete";
import { impersonate } from "@/lib/users/impersonate";
import { fromLocalTime } from "@/lib/users/local-time";

/** `name` is a user's, a role's or a claim's name, or the id of an account, a passkey or a session. */
const typed = z.object({
  name: field.text,
  value: field.text,
  reason: field.text,
  until: field.text,
  zone: field.text,
  revoke: field.checkbox,
});

type Make = (action: administer.AdminAction, form: z.infer<typeof typed>) => Promise<administer.Changed>;

/** `until` is what a `datetime-local` field sends, and `zone` the time zone that its label named. */
const lock: Make = async (action, { until, zone, reason, revoke }) => {
  if (!until) return administer.lockUser(action, FOREVER, reason);
  const end = fromLocalTime(until, zone || "UTC");
  const isValid = z.iso.datetime({ local: true }).safeParse(until).success && end > new Date() && end < FOREVER;
  return isValid
    ? administer.lockUser(action, end, reason, { revoke })
    : refuse("invalid_lock_end", { field: "until" });
};

/** Each change, and the notice that says it was made. */
const changes = {
  rename: [(action, { name }) => administer.renameUser(action, name), "user_renamed"],
  "add-role": [(action, { name }) => administer.addRole(action, name), "role_added"],
  "remove-role": [(action, { name }) => administer.removeRole(action, name), "role_removed"],
  "set-claim": [
    (action, { name, value }) => administer.changeClaim(action, name.trim(), administer.parseClaimValue(value)),
    "claim_set",
  ],
  "remove-claim": [(action, { name }) => administer.changeClaim(action, name, null), "claim_removed"],
  unlink: [(action, { name }) => administer.unlinkUserAccount(action, name), "user_account_unlinked"],
  "remove-passkey": [(action, { name }) => administer.removeUserPasskey(action, name), "user_passkey_removed"],
  lock: [lock, "user_locked"],
  unlock: [administer.unlockUser, "user_unlocked"],
  "end-session": [(action, { name }) => administer.endOneSession(action, name), "user_session_ended"],
  "end-sessions": [administer.signOutUser, "user_signed_out"],
  "reset-second-factor": [administer.removeSecondFactor, "user_second_factor_reset"],
  "require-second-factor": [(action) => administer.changeSecondFactorRule(action, true), "user_second_factor_required"],
  "waive-second-factor": [(action) => administer.changeSecondFactorRule(action, false), "user_second_factor_waived"],
  "reset-password": [administer.askForReset, "user_reset_mailed"],
  delete: [({ userId, ...by }) => deleteUser(userId, by), "user_deleted_by_admin"],
} satisfies Record<string, [Make, NoticeCode]>;

export type Change = keyof typeof changes | "impersonate";

const schema = typed.extend({
  userId: z.string().min(1).max(255),
  change: z.enum([...Object.keys(changes), "impersonate"] as Change[]),
});

const page = ({ userId }: { userId: string }) => adminUserPath(userId);

export const POST = signedInForm({ page, role: ADMIN, recent: true }, schema, async (form, signedIn, { ip }) => {
  const { userId, change } = form;
  const back = (refusal: Refusal) =>
    refusalUrl(refusal.error === "no_such_user" ? lanyardPath("/admin") : page(form), refusal);
  if (change === "impersonate") {
    const started = await impersonate(signedIn, userId, ip);
    // The app's own home page may have nothing of Lanyard's that could show the banner.
    return started.ok ? lanyardPath("/profile") : back(started);
  }

  const [make, notice]: [Make, NoticeCode] = changes[change];
  const result = await make({ userId, actor: signedIn.user.id, ip }, form);
  if (!result.ok) return back(result);
  return noticeUrl(
    change === "delete" ? lanyardPath("/admin") : page(form),
    result.unchanged ? "nothing_changed" : notice,
  );
});
