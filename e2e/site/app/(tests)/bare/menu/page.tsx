import { MenuLink, SignInButtons, UserMenu } from "lanyard/ui";

export default function OwnHeaderPage() {
  return (
    <div className="flex items-start gap-4">
      <UserMenu>
        <MenuLink href="/pricing">Plans</MenuLink>
      </UserMenu>
      <SignInButtons />
    </div>
  );
}
