"use client";

import * as client from "next-auth/react";
import { useEffect } from "react";

export function Client() {
  return (
    <client.SessionProvider>
      <Status />
    </client.SessionProvider>
  );
}

/** Hands next-auth/react to the test, as `window.authjs`. */
function Status() {
  const { data, status, update } = client.useSession();
  useEffect(() => void Object.assign(window, { authjs: { ...client, update } }), [update]);
  return <p data-testid="client">{data ? `${data.user.name}, ${data.theme}` : status}</p>;
}
