import { quietly } from "../quietly";
import { messagePage, signOutPage } from "./pages";
import { claimsOf, scopeClaims } from "./people";
import { client, companyClient, type Site } from "./site";

// oidc-provider asks for Node 22. The parts in use here run on Node 20, as their tests show.
const { Provider, interactionPolicy } = await quietly(/Unsupported runtime/, () => import("oidc-provider"));

const companyCallback = /\/api\/auth\/callback\/(sso-[\da-f]+)$/;

const hour = 3600;
const year = 365 * 24 * hour;

export function createOidcProvider(site: Site) {
  const { id, issuer, appUrl, store } = site;
  const callbackPath = `/api/auth/callback/${id}`;

  const provider = new Provider(issuer, {
    adapter: (model: string) => store.adapter(model),
    jwks: { keys: [store.state.signingKey] },
    clients: [client, companyClient].map((each) => ({
      client_id: each.id,
      client_secret: each.secret,
      grant_types: ["authorization_code", "refresh_token"],
      redirect_uris: [appUrl + callbackPath],
      backchannel_logout_uri: `${appUrl}/api/auth/backchannel-logout/${id}`,
      backchannel_logout_session_required: true,
      require_auth_time: true,
    })),
    cookies: {
      keys: [store.state.cookieKey],
      // A browser sends a host's cookies to all of its ports, so each provider needs names of its own.
      names: { session: `${id}_session`, interaction: `${id}_interaction`, resume: `${id}_resume` },
    },

    scopes: ["openid", "offline_access", "calendar"],
    claims: scopeClaims,
    conformIdTokenClaims: false,
    findAccount(_, sub) {
      const person = store.findPerson(sub);
      return person && { accountId: sub, claims: (use) => claimsOf(person, issuer, use) };
    },

    interactions: { policy: alwaysAsk() },
    discovery: { prompt_values_supported: ["none", "login", "consent", "select_account"] },
    pkce: { required: () => true },

    issueRefreshToken: () => true,
    rotateRefreshToken: true, // oidc-provider ends the whole grant when a spent one comes back.
    expiresWithSession: () => false,
    clockTolerance: 0,
    ttl: {
      AccessToken: () => site.switches.tokenLifetime,
      IdToken: hour,
      Interaction: hour,
      RefreshToken: year,
      Grant: year,
      Session: year,
    },

    features: {
      devInteractions: { enabled: false },
      revocation: { enabled: true, allowedPolicy: () => true },
      backchannelLogout: { enabled: true },
      rpInitiatedLogout: {
        logoutSource(context, form) {
          context.body = signOutPage(site, form);
        },
        postLogoutSuccessSource(context) {
          context.body = messagePage(site, "Done", "You can go back to the app.");
        },
      },
    },
    clientBasedCORS: () => false,
    renderError(context, { error, error_description }) {
      context.type = "html";
      context.body = messagePage(site, "That did not work", error_description ?? error);
    },
    // Its one request is the logout token for the app. The stock options refuse loopback, and give up before `next dev`
    // has compiled the route.
    fetch: (url, { method, headers, body } = {}) =>
      fetch(url, { method, headers, body, redirect: "manual", signal: AbortSignal.timeout(30_000) }),
  });

  // RFC 8252 §7.3: on loopback any port will do, so that a second process of the app can use this provider too.
  const isApp = ({ origin, hostname }: URL) =>
    origin === new URL(appUrl).origin || ["localhost", "127.0.0.1"].includes(hostname);
  provider.Client.prototype.postLogoutRedirectUriAllowed = (uri) => URL.canParse(uri) && isApp(new URL(uri));
  provider.Client.prototype.redirectUriAllowed = function (uri) {
    const url = URL.parse(uri);
    if (!url || !isApp(url) || uri !== url.origin + url.pathname) return false;
    if (this.clientId === client.id) return url.pathname === new URL(appUrl + callbackPath).pathname;
    // Logout tokens and events go to the connection that was last here.
    const connectionId = companyCallback.exec(url.pathname)?.[1];
    if (connectionId) store.state.connectionId = connectionId;
    return connectionId !== undefined;
  };

  provider.on("server_error", (_, error) => console.error(`The provider "${id}" failed:`, error));
  return provider;
}

/** The picker comes every time but for `prompt=none`: trying another person is what a developer comes here for. */
function alwaysAsk() {
  const { base, Check, Prompt } = interactionPolicy;
  const policy = base();
  const notPicked = new Check("not_picked", "a person must be picked", ({ oidc }) => {
    return !oidc.result && !oidc.prompts.has("none");
  });
  policy.add(new Prompt({ name: "select_account", requestable: true }, notPicked), 1);
  return policy;
}
