import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { auth } from "../../auth.js";

export default async function SignIn() {
  if (await auth.api.getSession({ headers: await headers() })) redirect("/");
  return <button type="button">Continue with Acme</button>;
}
