"use client";

import { createContext, type ReactNode, useContext, useEffect, useState } from "react";
import { USER_FIELD } from "@/lib/http/form-fields";
import { withBasePath } from "@/lib/http/places";
import { useFormScript } from "./form-script";

/** The id of the user for whom the page was drawn: null for a stranger, and undefined if the server has not said. */
const UserId = createContext<string | null | undefined>(undefined);

export function UserIdProvider({ id, children }: { id: string | null; children: ReactNode }) {
  return <UserId value={id}>{children}</UserId>;
}

/** What "#for-user" is inside a client component, which cannot read the session: see for-user.tsx. */
export function ForUser({ children }: { children: ReactNode }) {
  return children;
}

/** Names the user in a form. A client component with no `<Page>` above it asks who that is as the form appears. */
export function UserField() {
  useFormScript();
  const given = useContext(UserId);
  const [asked, setAsked] = useState<string>();
  useEffect(() => {
    if (given !== undefined) return;
    fetch(withBasePath("/api/auth/session"))
      .then((answer) => answer.json())
      .then((session) => setAsked(session?.user?.id))
      // The form works without the field.
      .catch(() => {});
  }, [given]);

  const id = given ?? asked;
  return id ? <input type="hidden" name={USER_FIELD} value={id} /> : null;
}
