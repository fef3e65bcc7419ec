import { hashToken } from "@/lib/platform/crypto/random";
import type { Provider } from "@/lib/providers/oauth/descriptor";

/** What `Account.tokenNames` holds for this refresh token. Hashed, since a name may be a part of the token. */
export function tokenNamesOf(provider: Provider, refreshToken: string | null | undefined): string[] {
  return refreshToken ? (provider.events?.namesOfToken?.(refreshToken) ?? []).map(hashToken) : [];
}
