"use client";

import { Page } from "@/lib/ui/page";

export default function ClientPage() {
  return <Page title="Client" />;
}
