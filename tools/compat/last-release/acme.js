const ISSUER = "https://id.acme.example";

/**
 * A provider whose address is the same in every run, since accounts and encrypted attempts record their issuer.
 * The last release and today's code each bring their own `GenericStandIn`.
 */
export function makeAcme(GenericStandIn) {
  class Acme extends GenericStandIn {
    get urls() {
      return JSON.parse(JSON.stringify(super.urls).replaceAll(this.url, ISSUER));
    }

    settings() {
      return { ISSUER, TRUST_EMAIL: "true", CLAIMS: "department,groups,hometown:once,mood:session" };
    }
  }
  return new Acme({ refresh: "rotate" });
}
