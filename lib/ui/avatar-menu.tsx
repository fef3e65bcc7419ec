import { type ReactNode, useId } from "react";
import { useT } from "#texts";
import { lanyardPath } from "@/lib/http/lanyard-path";
import { Anchor } from "./anchor";
import { Avatar } from "./avatar";
import { Form } from "./form";
import { Icon } from "./icon";
import { arrowRightFromBracketIcon, shieldHalvedIcon, userIcon } from "./icons";
import "./styles.css";

export type MenuUser = { name: string | null; image: string | null; email?: string | null };

const itemClass =
  "ly:flex ly:min-h-11 ly:w-full ly:cursor-pointer ly:items-center ly:gap-3 ly:rounded-lg ly:px-3 ly:text-sm ly:font-medium ly:hover:bg-muted";

/** The avatar and its menu. That is a popover, which a browser opens and closes without JavaScript. */
export function AvatarMenu({ user, children }: { user: MenuUser; children?: ReactNode }) {
  const t = useT();
  const id = useId();
  return (
    <div>
      <button
        type="button"
        popoverTarget={id}
        aria-label={t("header.menu")}
        className="ly:block ly:cursor-pointer ly:rounded-full ly:p-1.5 ly:hover:bg-muted"
      >
        <Avatar name={user.name} image={user.image} size="small" />
      </button>
      <div
        id={id}
        popover="auto"
        data-lanyard-menu
        className="ly:w-64 ly:rounded-xl ly:border ly:bg-popover ly:p-1.5 ly:text-popover-foreground ly:shadow-lg"
      >
        {(user.name || user.email) && (
          <div className="ly:mb-1.5 ly:border-b ly:px-3 ly:pt-2 ly:pb-3 ly:text-sm ly:wrap-anywhere">
            <p className="ly:font-semibold">{user.name}</p>
            <p className="ly:text-muted-foreground">{user.email}</p>
          </div>
        )}
        <MenuLink href={lanyardPath("/profile")}>
          <Icon icon={userIcon} small /> {t("header.profile")}
        </MenuLink>
        <MenuLink href={lanyardPath("/security")}>
          <Icon icon={shieldHalvedIcon} small /> {t("header.security")}
        </MenuLink>
        {children}
        <Form action={lanyardPath("/sign-out/submit")} className="ly:mt-1.5 ly:border-t ly:pt-1.5">
          <button type="submit" className={itemClass}>
            <Icon icon={arrowRightFromBracketIcon} small />
            {t("header.signOut")}
          </button>
        </Form>
      </div>
    </div>
  );
}

export function MenuLink({ href, children }: { href: string; children: ReactNode }) {
  return (
    <Anchor href={href} className={itemClass}>
      {children}
    </Anchor>
  );
}
