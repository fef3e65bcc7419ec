import { refuse } from "@/lib/http/refusal";
import { userLocale } from "@/lib/mail/recipient-locale";
import { db } from "@/lib/platform/db/client";
import { findFeatureMethod } from "@/lib/platform/features";
import { providerName } from "@/lib/providers/registry";
import { type Translator, translatorFor } from "@/lib/texts";
import { findWaysIn, type Way } from "@/lib/tokens/accounts/ways-in";
import { parseAnswers, signUpFields } from "@/lib/users/sign-up-fields";
import type { Attempt } from "./attempt";
import { identifyAccount } from "./identify-account";
import { identifyNewcomer } from "./identify-newcomer";
import { ownMethodName } from "./method";
import { paused, refused, type Stop, type Who } from "./stage";

/** The first stage: whom is this a proof of? */
export async function identify(attempt: Attempt): Promise<Who | Stop> {
  const who = await identifyByProof(attempt);
  return who.kind === "new" ? askFields(attempt, who) : who;
}

async function identifyByProof(attempt: Attempt): Promise<Who | Stop> {
  const { proof, entered = {} } = attempt;
  switch (proof.kind) {
    case "provider":
      return identifyAccount(attempt, proof.identity);
    case "sign-up":
      return identifyNewcomer(attempt, entered);
    case "reset":
      return identifyByReset(attempt, entered.email ?? "");
    case "feature": {
      const method = await findFeatureMethod(proof.feature);
      return method?.identify(attempt) ?? refused(refuse("expired", { cause: `${proof.feature} is off.` }));
    }
    default: {
      const user = await db().user.findUnique({ where: { id: proof.userId } });
      return user ? { kind: "user", user } : refused(refuse("expired", { cause: "The user is deleted." }));
    }
  }
}

/**
 * No user is made without the owner's sign-up fields, whatever the way in. The forms check them too, but an attempt
 * may have had no form, or one from before a field was added.
 */
function askFields({ intent, answers = {} }: Attempt, who: Who & { kind: "new" }): Who | Stop {
  const fields = signUpFields();
  if (fields.length === 0) return who;

  const { ok, values } = parseAnswers(answers);
  // A front end with an ID token has no form to show, so only a required field stops it.
  const wereAsked = intent.kind === "token" || fields.every(({ input }) => input in answers);
  return ok && wereAsked ? { ...who, profile: { ...who.profile, signUpFields: values } } : paused({ page: "welcome" });
}

/** Every address gets the same page. Only its mail says more, and has a code only if there is a password to reset. */
async function identifyByReset({ provenEmail, newPasswordHash }: Attempt, email: string): Promise<Who | Stop> {
  const user = await db().user.findUnique({ where: { email } });
  const { ways } = await findWaysIn(user?.id ?? "");
  if (!user) return paused({ page: "code", email, mail: "reset_no_user" });
  if (ways.length === 0) return paused({ page: "code", email, mail: "reset_no_way" });
  if (!ways.some(({ kind }) => kind === "password")) {
    const values = { ways: nameWays(ways, await translatorFor(userLocale(user))) };
    return paused({ page: "code", email, mail: "reset_no_password", values });
  }
  if (provenEmail !== email) return paused({ page: "code", email, mail: "reset", userId: user.id });
  return newPasswordHash ? { kind: "user", user } : paused({ page: "password", userId: user.id });
}

function nameWays(ways: Way[], t: Translator): string {
  const names = ways.map(({ kind, id, provider }) => {
    if (kind === "feature") return ownMethodName(id, t) ?? id;
    return provider ? providerName(provider) : t("common.aPasskey");
  });
  return [...new Set(names)].join(", ");
}
