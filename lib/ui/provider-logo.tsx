import { openidLogo } from "@/lib/providers/logos";
import { findProvider } from "@/lib/providers/registry";
import { Icon } from "./icon";

export function ProviderLogo({ id }: { id: string }) {
  const logo = findProvider(id)?.logo;
  return <Icon icon={logo?.icon ?? openidLogo} color={logo?.color} />;
}
