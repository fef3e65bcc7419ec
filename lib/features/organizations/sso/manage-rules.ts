import { type Result, refuse } from "@/lib/http/refusal";
import type { By } from "../change";
import { changeSso, checkWayBack } from "./change";
import type { SignInRules } from "./rules";

export function setRules(organizationId: string, rules: SignInRules, by: By): Promise<Result> {
  const { requiresProvider, requiresSecondFactor } = rules;
  return changeSso(organizationId, by, async (tx, { audit }) => {
    if (requiresProvider) {
      const isOn = await tx.connection.count({ where: { organizationId, isOn: true } });
      const check = isOn ? await checkWayBack(by, tx) : refuse("sso_not_on");
      if (!check.ok) return { ...check, field: "requiresProvider" };
    }
    await tx.organization.update({ where: { id: organizationId }, data: { requiresProvider, requiresSecondFactor } });
    return audit("sign_in_rules_changed", { requiresProvider, requiresSecondFactor });
  });
}
