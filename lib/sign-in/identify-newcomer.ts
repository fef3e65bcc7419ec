import { db } from "@/lib/platform/db/client";
import type { Profile } from "@/lib/users/create";
import type { Attempt } from "./attempt";
import { paused, type Stop, type Who } from "./stage";

/**
 * A newcomer whose address nobody vouches for proves it before the user exists. The page is the same for an address
 * that is taken, but that mail has no code: it tells the owner to sign in.
 */
export async function identifyNewcomer({ provenEmail }: Attempt, profile: Profile): Promise<Who | Stop> {
  const { email = "" } = profile;
  if (await db().user.count({ where: { email } })) return paused({ page: "code", email, mail: "taken" });
  return provenEmail === email ? { kind: "new", profile } : paused({ page: "code", email, mail: "confirm" });
}
