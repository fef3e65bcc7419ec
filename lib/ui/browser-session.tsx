"use client";

import { SessionProvider, useSession } from "next-auth/react";

type Props = { texts: { noScript: string; signedOut: string } };

/** Reads the session in the browser. The provider stands here, not in the layout, so other pages load none of this. */
export function BrowserSession({ texts }: Props) {
  return (
    <SessionProvider>
      <div className="min-h-11 rounded-xl bg-muted px-4 py-3 text-sm">
        <noscript>{texts.noScript}</noscript>
        <Summary texts={texts} />
      </div>
    </SessionProvider>
  );
}

function Summary({ texts }: Props) {
  const { data: session, status } = useSession();
  if (status === "loading") return null;
  if (!session) return <p>{texts.signedOut}</p>;
  const { user, provider, accessTokenExpires, tokenError } = session;
  const summary = { name: user.name, roles: user.roles, provider, accessTokenExpires, tokenError };
  return <pre className="text-xs leading-5 whitespace-pre-wrap wrap-anywhere">{JSON.stringify(summary, null, 2)}</pre>;
}
