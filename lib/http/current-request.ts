import { AsyncLocalStorage } from "node:async_hooks";
import { perProcess } from "@/lib/platform/config/per-process";

type Sender = { user: { id: string }; impersonator?: { id: string } };

/** The request that the running code is part of. `sender` is known once its session or its token has been read. */
export type CurrentRequest = { headers?: Headers; sender?: Sender };

const state = perProcess("current request", () => ({
  scope: new AsyncLocalStorage<CurrentRequest | null>(),
  findElsewhere: (): CurrentRequest | null => null,
}));

export const inRequest = <T>({ headers }: Request, work: () => T): T => state.scope.run({ headers }, work);

/** For work that a request may start, but that is not done for its sender: a job, an event's handler. */
export const apartFromRequest = <T>(work: () => T): T => state.scope.run(null, work);

/** A page or a server action runs in no wrapper of ours. auth.ts says how to find its request, so this needs no Next.js. */
export function findRequestsWith(find: () => CurrentRequest | null): void {
  state.findElsewhere = find;
}

export function currentRequest(): CurrentRequest | null {
  const own = state.scope.getStore();
  return own === undefined ? state.findElsewhere() : own;
}

/** A request that has been impersonated stays so, even if the impersonation ends before it does. */
export function noteSender(sender: Sender): void {
  const request = currentRequest();
  if (request && !request.sender?.impersonator) request.sender = sender;
}
