import { networkOf } from "@/lib/http/limits/by-ip";
import { findKnownBrowser } from "@/lib/http/limits/known-browser";
import { defineLimit } from "@/lib/http/limits/limit";
import { canMail } from "@/lib/mail/send";
import { defineFeature } from "@/lib/platform/features";
import { identify } from "./identify";

const startsByIp = defineLimit({ name: "code-sign-ins-ip", on: "requests", max: 30, minutes: 60 });

export const feature = defineFeature({
  name: "emailCode",
  signInMethod: {
    button: { value: "code", label: (t) => t("emailCode.button") },
    restsOnMail: true,
    isOffered: canMail,
    users: { email: { not: null } },
    async start(email, visit) {
      const known = await findKnownBrowser(visit, email);
      return startsByIp.spend(known?.userId ?? networkOf(visit.ip));
    },
    identify,
  },
});
