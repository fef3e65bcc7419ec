import { faCheck } from "@fortawesome/free-solid-svg-icons/faCheck";
import { faChevronDown } from "@fortawesome/free-solid-svg-icons/faChevronDown";
import { useId } from "react";
import type { Switcher } from "@/lib/platform/config/pages";
import { MenuLink } from "./avatar-menu";
import { Icon } from "./icon";

/** A feature's menu in the header. It is a popover, which a browser opens and closes without JavaScript. */
export function SwitcherMenu({ label, choices, more, current }: Switcher & { current?: Switcher["choices"][number] }) {
  const id = useId();
  return (
    <div>
      <button
        type="button"
        popoverTarget={id}
        className="flex min-h-11 max-w-36 cursor-pointer items-center gap-2 rounded-lg px-2.5 text-sm font-medium hover:bg-muted"
      >
        {current && <span className="sr-only">{label}: </span>}
        <bdi className="truncate">{current?.label ?? label}</bdi>
        <Icon icon={faChevronDown} small />
      </button>
      <nav
        id={id}
        popover="auto"
        aria-label={label}
        className="menu max-h-[70vh] w-64 rounded-xl border bg-popover p-1.5 text-popover-foreground shadow-lg"
      >
        {choices.map((choice) => (
          <MenuLink key={choice.href} href={choice.href}>
            <bdi className="grow truncate">{choice.label}</bdi>
            {choice === current && <Icon icon={faCheck} small />}
          </MenuLink>
        ))}
        <div className={choices.length > 0 ? "mt-1.5 border-t pt-1.5" : undefined}>
          {more.map(({ href, label }) => (
            <MenuLink key={href} href={href}>
              {label}
            </MenuLink>
          ))}
        </div>
      </nav>
    </div>
  );
}
