import type { Identity } from "@/lib/providers/oauth/identity";
import type { Tokens } from "@/lib/providers/oauth/token-endpoint";
import type { CodeRequest } from "@/lib/sign-in/codes/code";
import type { NewPasskey } from "@/lib/sign-in/passkeys/new-passkey";
import { wayKey } from "@/lib/tokens/accounts/ways-in";
import type { Profile } from "@/lib/users/create";
import type { Answers } from "@/lib/users/sign-up-fields";

export type Intent =
  /** `token` ends in this app's JWT instead of a session. */
  | { kind: "sign-in" | "token" }
  /**
   * These finish only in the session that began them. `link` adds an account, `connect` renews or widens the grant of
   * one that the user has, `confirm` authenticates again, and `merge` proves another user, who is to be merged in.
   */
  | { kind: "link" | "connect" | "confirm" | "merge"; sessionId: string; userId: string };

/** An authorization request that only tries a feature's provider. It never enters the pipeline. */
export type Trial = { kind: "trial" };

export type Proof =
  /** `asked` are the scopes of the authorization request. */
  | { kind: "provider"; identity: Identity; grant?: { tokens: Tokens; asked: string[] } }
  | { kind: "password"; userId: string; setAt: number }
  /** A stored attempt may lack `credentialID`. */
  | { kind: "passkey"; userId: string; verified: boolean; credentialID?: string }
  /** It proves nothing until the `signInMethod` of that feature has identified someone. */
  | { kind: "feature"; feature: string }
  /** These two prove nothing until the code for the entered address is in. */
  | { kind: "sign-up"; passwordHash: string }
  | { kind: "reset" };

/** The page under /sign-in at which an attempt waits. With a `userId`, it ends when that user's sessions do. */
export type Pause =
  | { page: "welcome" }
  /** A sign-up whose password is not looked at until the check for bots is passed. */
  | { page: "check"; email: string; mail: "confirm" }
  | ({ page: "code"; userId?: string } & Omit<CodeRequest, "holder" | "isChecked">)
  /** The account is that other user's. The page offers a merge, and shows it once they are proved. */
  | { page: "merge"; userId: string; accountId: string; isProved?: true }
  | { page: "password" | "second-factor"; userId: string; accountId?: string }
  /** `secret` is the key that an authenticator app is offered, in base32. A newcomer has no `userId` yet. */
  | { page: "set-up"; userId?: string; accountId?: string; secret: string; label: string };

/** A second factor that has been proven and is not stored yet. With neither part, it is a passkey that the user had. */
export type SetUp = { userId?: string; app?: { secret: string; lastStep: number }; passkey?: NewPasskey };

/** A sign-in or link under way. Each page at which it pauses adds what it has learned, and the pipeline runs again. */
export type Attempt = {
  id: string;
  intent: Intent;
  returnTo: string;
  /** "Keep me signed in". */
  persistent: boolean;
  proof: Proof;
  /** What the visitor typed. */
  entered?: Profile;
  /** What they typed into the owner's sign-up fields. */
  answers?: Answers;
  /** The address whose code they have given. */
  provenEmail?: string;
  newPasswordHash?: string;
  /** The user whose second factor they have passed. */
  secondFactorOf?: string;
  /** The passkey with which they passed it. */
  secondFactorPasskey?: string;
  /** In a merge, they have passed the second factor of the user who is signed in, too. */
  gaveOwnSecondFactor?: true;
  setUp?: SetUp;
  /** "Remember this browser". */
  remember?: boolean;
  /** This request has passed the check for bots. That is good for one mail, and is never stored. */
  isChecked?: boolean;
  pause?: Pause;
};

/** A provider's id, `password`, `passkey` or a feature's name. */
export function methodOf(proof: Proof): string {
  if (proof.kind === "provider") return proof.identity.provider;
  if (proof.kind === "feature") return proof.feature;
  return proof.kind === "passkey" ? "passkey" : "password";
}

/** The ways in that an attempt rests on, or none if the first is not known. */
export function waysOf({ proof, secondFactorPasskey }: Attempt, userId: string, accountId?: string): string[] {
  const first = firstWay(proof, userId, accountId);
  if (!first) return [];
  return secondFactorPasskey ? [first, wayKey({ kind: "passkey", id: secondFactorPasskey })] : [first];
}

function firstWay(proof: Proof, userId: string, accountId?: string): string | undefined {
  if (proof.kind === "provider") return accountId && wayKey({ kind: "account", id: accountId });
  if (proof.kind === "passkey") return proof.credentialID && wayKey({ kind: "passkey", id: proof.credentialID });
  if (proof.kind === "feature") return wayKey({ kind: "feature", id: proof.feature });
  return wayKey({ kind: "password", id: userId });
}
