import { lanyardPath } from "@/lib/http/lanyard-path";
import { withReturnTo } from "@/lib/http/urls";
import type { Attempt } from "@/lib/sign-in/attempt";
import { linkUrl } from "@/lib/sign-in/waiting-link";
import type { Translator } from "@/lib/texts";
import { Anchor } from "@/lib/ui/anchor";

/** The page on which the visitor chose how to sign in. */
export function startUrl({ intent, returnTo }: Attempt): string {
  if (intent.kind === "merge") return lanyardPath("/link-account");
  return withReturnTo(intent.kind === "confirm" ? lanyardPath("/confirm") : lanyardPath("/sign-in"), returnTo);
}

/**
 * A visitor who came through a provider signs in the old way, and is then asked whether to link the new one.
 * Not a component: in development React sends every component's props to the browser, and an attempt holds tokens.
 */
export function haveAccount(attempt: Attempt, t: Translator) {
  const { kind } = attempt.proof;
  const href = kind === "provider" ? withReturnTo(lanyardPath("/sign-in"), linkUrl(attempt)) : startUrl(attempt);
  const backText = kind === "reset" ? "code.backToSignIn" : "code.anotherWay";
  return (
    <p>
      <Anchor href={href}>{t(kind === "provider" || kind === "sign-up" ? "welcome.haveAccount" : backText)}</Anchor>
    </p>
  );
}
