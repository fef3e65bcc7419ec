// Next.js draws a thrown `forbidden()` only with JavaScript on, so guards send a browser here instead.
import { headers } from "next/headers";
import { forbidden } from "next/navigation";
import { ForbiddenPage, forbiddenMetadata } from "@/lib/ui";

export const generateMetadata = forbiddenMetadata;

export default async function Page() {
  // proxy.ts sets this header, and the status 403. Without it, only a throw can set the status.
  if (!(await headers()).has("content-security-policy")) forbidden();
  return <ForbiddenPage />;
}
