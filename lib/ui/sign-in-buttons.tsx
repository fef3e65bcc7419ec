import { lanyardPath } from "@/lib/http/lanyard-path";
import { providers } from "@/lib/providers/registry";
import { Form } from "./form";
import { ProviderButtons } from "./provider-buttons";
import { findVisitor } from "./visitor";
import "./styles.css";

/** For a page of your own: a button for each provider. The visitor comes back to `returnTo`, or else to this page, unless it is the home page. */
export async function SignInButtons({ returnTo }: { returnTo?: string }) {
  const { path, isStatic } = await findVisitor();
  if (isStatic) throw new Error("A static page is built without the providers' settings. Link to /sign-in instead.");
  return (
    <Form
      action={lanyardPath("/sign-in/start")}
      fields={{ returnTo: returnTo ?? (path === "/" ? undefined : path) }}
      className="ly:flex ly:flex-col ly:gap-2.5"
    >
      <ProviderButtons providers={providers()} />
    </Form>
  );
}
