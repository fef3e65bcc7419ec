import { GenericStandIn } from "@/lib/dev/stand-ins/generic";
import type { Call, Params } from "@/lib/dev/stand-ins/server";

/** Gives each process a client secret of its own, and so knows which one made a call. */
export class WatchedProvider extends GenericStandIn {
  /** When each refresh token was first used. */
  readonly spentAt = new Map<string | undefined, number>();
  /** When each came again. */
  readonly repeatedAt = new Map<string | undefined, number>();

  secretOf(process: string): string {
    return `${this.options.clientSecret}/${process}`;
  }

  callerOf(call: Call): string | undefined {
    return (this.basicCredentials(call)?.[1] ?? call.form.client_secret)?.split("/")[1];
  }

  protected override refresh(params: Params) {
    (this.spentAt.has(params.refresh_token) ? this.repeatedAt : this.spentAt).set(params.refresh_token, Date.now());
    return super.refresh(params);
  }

  protected override async isSecret(secret = "") {
    return secret.split("/")[0] === this.options.clientSecret;
  }
}
