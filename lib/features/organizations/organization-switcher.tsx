import { isFeatureOn } from "@/lib/platform/features";
import { getSignedIn } from "@/lib/sessions/page-guard";
import { choiceAt, SwitcherMenu } from "@/lib/ui/switcher-menu";
import { getT } from "@/lib/ui/texts";
import { findVisitor } from "@/lib/ui/visitor";
import { organizationUrl } from "./membership";
import { switcher } from "./switcher";

/** The header's menu of organizations, for a layout of your own. `current` is a slug. Without it, the page's path decides. */
export async function OrganizationSwitcher({ current }: { current?: string }) {
  const { user, path } = await findVisitor();
  const signedIn = user && isFeatureOn("organizations") && (await getSignedIn());
  if (!signedIn) return null;
  const menu = switcher(signedIn, await getT());
  return <SwitcherMenu {...menu} current={choiceAt(menu, current ? organizationUrl(current) : path)} />;
}
