import { useT } from "#texts";
import type { GrantState } from "@/lib/tokens/accounts/grant";
import { Badge, type Tone } from "./badge";

const tones: Record<GrantState, Tone> = { connected: "good", reconnect_required: "warn", not_connected: "neutral" };

export function GrantBadge({ state }: { state: GrantState }) {
  const t = useT();
  return <Badge tone={tones[state]}>{t(`grantStates.${state}`)}</Badge>;
}
