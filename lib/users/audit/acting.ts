import { AsyncLocalStorage } from "node:async_hooks";
import { perProcess } from "@/lib/platform/config/per-process";

type Acting = { user: { id: string }; impersonator?: { id: string } };

const acting = () => perProcess("acting", () => new AsyncLocalStorage<Acting>());

/** Runs a session's work. If it is impersonated, the user's events in it name the administrator as their actor. */
export function actAs<T>(session: Acting | null, work: () => T): T {
  return session?.impersonator ? acting().run(session, work) : work();
}

/** Who really acts, where an event would name `actor`. */
export function realActor(actor: string | null | undefined) {
  const session = acting().getStore();
  return session && session.user.id === actor ? session.impersonator?.id : actor;
}
