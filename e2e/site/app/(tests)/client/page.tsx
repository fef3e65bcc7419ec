"use client";

import { Page } from "lanyard/ui";

export default function ClientPage() {
  return <Page title="Client" />;
}
