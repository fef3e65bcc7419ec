import { GitHubStandIn } from "@/lib/dev/stand-ins/github";
import { AppleStandIn } from "./apple";
import { AtlassianStandIn } from "./atlassian";
import { DiscordStandIn } from "./discord";
import { FacebookStandIn } from "./facebook";
import { GitLabStandIn } from "./gitlab";
import { GoogleStandIn } from "./google";
import { LinkedInStandIn } from "./linkedin";
import { MicrosoftStandIn } from "./microsoft";
import { NotionStandIn } from "./notion";
import { SalesforceStandIn } from "./salesforce";
import { SlackStandIn } from "./slack";
import { StravaStandIn } from "./strava";
import { XStandIn } from "./x";

/** Those whose token endpoints each want a request of their own shape. */
export const apiStandIns = {
  slack: SlackStandIn,
  notion: NotionStandIn,
  atlassian: AtlassianStandIn,
  salesforce: SalesforceStandIn,
  strava: StravaStandIn,
  x: XStandIn,
};

/** The stand-in of each built-in provider, by the provider's id. */
export const standIns = {
  google: GoogleStandIn,
  github: GitHubStandIn,
  microsoft: MicrosoftStandIn,
  facebook: FacebookStandIn,
  linkedin: LinkedInStandIn,
  apple: AppleStandIn,
  discord: DiscordStandIn,
  gitlab: GitLabStandIn,
  ...apiStandIns,
};
