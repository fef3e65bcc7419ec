import { redirect } from "next/navigation";

/** Next.js draws a thrown `notFound()` only with JavaScript on. A path that matches nothing gets the whole page. */
export function showNotFound(): never {
  redirect("/not-found");
}
