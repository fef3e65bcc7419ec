import { forbidden, notFound, redirect } from "next/navigation";
import * as z from "zod";
import { memberForm } from "@/auth";

const ends = { forbidden, notFound, redirect: () => redirect("/profile") };

export const POST = memberForm(
  { page: "" },
  z.object({ end: z.enum(["forbidden", "notFound", "redirect"]) }),
  async ({ end }) => ends[end](),
);
