import * as z from "zod";
import { formRoute, signIn } from "@/auth";

export const POST = formRoute(z.object({ email: z.string(), password: z.string() }), async (form, visit) => {
  visit.setCookie("language", "en");
  return signIn("credentials", { ...form, redirectTo: "/profile" });
});
