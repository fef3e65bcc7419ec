import { useT } from "#texts";
import type { SignInMethod } from "@/lib/sign-in/method";
import { Button, type ButtonLook } from "./button";

type Props = { methods: SignInMethod[]; variant?: ButtonLook["variant"] };

/** The features' ways to sign in. They stand inside a form, and submit it even while its password is empty. */
export function MethodButtons({ methods, variant = "secondary" }: Props) {
  const t = useT();
  return methods.map(({ button: { value, label } }) => (
    <Button key={value} name="method" value={value} formNoValidate variant={variant} wide>
      {label(t)}
    </Button>
  ));
}
