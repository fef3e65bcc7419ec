import { useT } from "#texts";
import { Badge } from "./badge";
import { Button } from "./button";
import { ProviderLogo } from "./provider-logo";

type Props = { providers: { id: string; name: string }[]; verb?: "continue" | "link"; lastUsed?: string };

/** They stand inside a form, and submit it even while its other fields are empty. */
export function ProviderButtons({ providers, verb = "continue", lastUsed }: Props) {
  const t = useT();
  return providers.map(({ id, name }) => (
    <Button key={id} name="provider" value={id} formNoValidate variant="secondary" wide>
      <ProviderLogo id={id} />
      {t(`providerButtons.${verb}`, { provider: name })}
      {id === lastUsed && <Badge tone="info">{t("providerButtons.lastUsed")}</Badge>}
    </Button>
  ));
}
