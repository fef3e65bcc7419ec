import apiKeys from "../api-keys/texts/en.json" with { type: "json" };
import emailCode from "../email-code/texts/en.json" with { type: "json" };
import oauthServer from "../oauth-server/texts/en.json" with { type: "json" };
import directory from "../organizations/directory/texts/en.json" with { type: "json" };
import sharedGrants from "../organizations/grants/texts/en.json" with { type: "json" };
import sso from "../organizations/sso/texts/en.json" with { type: "json" };
import organizations from "../organizations/texts/en.json" with { type: "json" };

export default [apiKeys, emailCode, oauthServer, directory, sharedGrants, sso, organizations] as const;
