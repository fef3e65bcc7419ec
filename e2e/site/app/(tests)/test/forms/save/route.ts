import { redirect } from "next/navigation";
import * as z from "zod";
import { signedInForm } from "@/auth";

const list = z.array(z.string());
const schema = z.object({
  title: z.string().min(1),
  labels: list,
  days: list,
  links: list,
  urgent: z.stringbool(),
  file: z.file().optional(),
});

export const POST = signedInForm({ page: "/test/forms", recent: true, maxBytes: 500_000 }, schema, async (form) =>
  redirect(`/test/forms?${new URLSearchParams({ saved: JSON.stringify({ ...form, file: form.file?.size }) })}`),
);
