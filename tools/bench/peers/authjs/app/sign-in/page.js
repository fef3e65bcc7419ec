import { redirect } from "next/navigation";
import { auth } from "../../auth.js";

export default async function SignIn() {
  if (await auth()) redirect("/");
  return <button type="button">Continue with Acme</button>;
}
