import { refuse } from "@/lib/http/refusal";
import { db } from "@/lib/platform/db/client";
import type { Attempt } from "@/lib/sign-in/attempt";
import { paused, refused, type Stop, type Who } from "@/lib/sign-in/stage";
import { mayJoin } from "@/lib/users/invitations/join";

/** Every address gets the same page and the same mail. Only who has entered its code learns whether it has a user. */
export async function identify({ intent, entered = {}, provenEmail }: Attempt): Promise<Who | Stop> {
  const { email = "" } = entered;
  // Never `emailHint` or `userName`: whoever typed those into the old app may not own the mailbox.
  const user = await db().user.findUnique({ where: { email } });
  if (provenEmail !== email) {
    return paused({
      page: "code",
      email,
      mail: "sign_in_code",
      ...(user ? { userId: user.id } : { toStranger: true }),
    });
  }
  if (user) return { kind: "user", user };

  // `admit` decides. This spares the form to those whom it is sure to refuse.
  if (intent.kind !== "sign-in") return refused(refuse("wrong_account"));
  if (!(await mayJoin(email))) return refused(refuse("registration_closed"));
  return entered.name ? { kind: "new", profile: entered } : paused({ page: "welcome" });
}
