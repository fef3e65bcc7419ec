import type { Store } from "./store";

export const client = { id: "lanyard", secret: "a-secret-for-local-providers-only" };

/** For an organization's connection, whose id is not known beforehand. */
export const companyClient = { id: "company", secret: "company" };

/** The app's id for this provider, as the holder of a client knows it. */
export const providerIdOf = ({ id, store }: Site, clientId: string) =>
  clientId === companyClient.id ? store.state.connectionId : id;

export type Switches = {
  /** Seconds that a new access token lasts. */
  tokenLifetime: number;
  /** Every endpoint answers 503. */
  outage: boolean;
};

/** What the parts of one local provider share. */
export type Site = { id: string; name: string; issuer: string; appUrl: string; store: Store; switches: Switches };
