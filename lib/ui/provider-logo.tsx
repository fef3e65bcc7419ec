import { faOpenid } from "@fortawesome/free-brands-svg-icons/faOpenid";
import { findProvider } from "@/lib/providers/registry";
import { Icon } from "./icon";

export function ProviderLogo({ id }: { id: string }) {
  const logo = findProvider(id)?.logo;
  return <Icon icon={logo?.icon ?? faOpenid} color={logo?.color} />;
}
