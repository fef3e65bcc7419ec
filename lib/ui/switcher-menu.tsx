import { useId } from "react";
import type { Switcher } from "@/lib/platform/config/pages";
import { MenuLink } from "./avatar-menu";
import { Icon } from "./icon";
import { checkIcon, chevronDownIcon } from "./icons";
import "./styles.css";

/** The choice that `path` is at or below. One that leads to the same place as another says nothing. */
export function choiceAt({ choices }: Switcher, path: string) {
  const isAt = (href?: string) => `${path.replace(/\?.*/s, "")}/`.startsWith(`${href}/`);
  const only = choices.filter(({ href }) => isAt(href) || path === href);
  return choices.find(({ alsoAt }) => isAt(alsoAt)) ?? (only.length === 1 ? only[0] : undefined);
}

/** A feature's menu in the header. It is a popover, which a browser opens and closes without JavaScript. */
export function SwitcherMenu({ label, choices, more, current }: Switcher & { current?: Switcher["choices"][number] }) {
  const id = useId();
  return (
    <div>
      <button
        type="button"
        popoverTarget={id}
        className="ly:flex ly:min-h-11 ly:max-w-36 ly:cursor-pointer ly:items-center ly:gap-2 ly:rounded-lg ly:px-2.5 ly:text-sm ly:font-medium ly:hover:bg-muted"
      >
        {current && <span className="ly:sr-only">{label}: </span>}
        <bdi className="ly:truncate">{current?.label ?? label}</bdi>
        <Icon icon={chevronDownIcon} small />
      </button>
      <nav
        id={id}
        popover="auto"
        aria-label={label}
        data-lanyard-menu
        className="ly:max-h-[70vh] ly:w-64 ly:rounded-xl ly:border ly:bg-popover ly:p-1.5 ly:text-popover-foreground ly:shadow-lg"
      >
        {choices.map((choice) => (
          <MenuLink key={choice.alsoAt ?? choice.href} href={choice.href}>
            <bdi className="ly:grow ly:truncate">{choice.label}</bdi>
            {choice === current && <Icon icon={checkIcon} small />}
          </MenuLink>
        ))}
        <div className={choices.length > 0 ? "ly:mt-1.5 ly:border-t ly:pt-1.5" : undefined}>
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
