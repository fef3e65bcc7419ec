import apiKeys from "../api-keys/texts/de.json" with { type: "json" };
import emailCode from "../email-code/texts/de.json" with { type: "json" };
import oauthServer from "../oauth-server/texts/de.json" with { type: "json" };
import directory from "../organizations/directory/texts/de.json" with { type: "json" };
import sharedGrants from "../organizations/grants/texts/de.json" with { type: "json" };
import sso from "../organizations/sso/texts/de.json" with { type: "json" };
import organizations from "../organizations/texts/de.json" with { type: "json" };

export default [apiKeys, emailCode, oauthServer, directory, sharedGrants, sso, organizations] as const;
