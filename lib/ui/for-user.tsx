import type { ReactNode } from "react";
import { FormStateProvider } from "./form-scope";
import { findFormState } from "./form-state";
import { UserIdProvider } from "./form-user";
import { findVisitor } from "./visitor";

/**
 * Tells the forms inside it who is signed in, and which has come back. Import it as "#for-user": package.json gives this file to server
 * components only, so `<Form>` and `<Page>` work in client components too.
 */
export async function ForUser({ children }: { children: ReactNode }) {
  const { user, isStatic } = await findVisitor();
  // A static page is the same for everyone, so its forms ask in the browser.
  if (isStatic) return children;
  return (
    <UserIdProvider id={user?.id ?? null}>
      <FormStateProvider value={await findFormState()}>{children}</FormStateProvider>
    </UserIdProvider>
  );
}
