import apiKeys from "../api-keys/texts/es.json" with { type: "json" };
import emailCode from "../email-code/texts/es.json" with { type: "json" };
import oauthServer from "../oauth-server/texts/es.json" with { type: "json" };
import directory from "../organizations/directory/texts/es.json" with { type: "json" };
import sharedGrants from "../organizations/grants/texts/es.json" with { type: "json" };
import sso from "../organizations/sso/texts/es.json" with { type: "json" };
import organizations from "../organizations/texts/es.json" with { type: "json" };

export default [apiKeys, emailCode, oauthServer, directory, sharedGrants, sso, organizations] as const;
