import type { ReactNode } from "react";
import { AvatarMenu } from "./avatar-menu";
import { Surroundings } from "./frame";
import { SignInLink } from "./header-bar";
import { findVisitor } from "./visitor";

/** For a header of your own: the avatar's menu, or a link to sign in. Its children are more `<MenuLink>`s. */
export async function UserMenu({ children }: { children?: ReactNode }) {
  const { user, path } = await findVisitor();
  if (!user) return <SignInLink path={path} />;
  // The page may have nothing else of Lanyard's that could show an impersonation.
  return (
    <Surroundings>
      <AvatarMenu user={{ name: user.name, image: user.image, email: user.email }}>{children}</AvatarMenu>
    </Surroundings>
  );
}
