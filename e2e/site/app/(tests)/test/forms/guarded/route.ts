import { requireSession, route } from "@/auth";
import { absoluteUrl } from "@/lib/http/urls";

export const GET = route(async () => {
  await requireSession({ role: "Admin" });
  return fetch(absoluteUrl("/icon.svg"));
});

export const POST = GET;
