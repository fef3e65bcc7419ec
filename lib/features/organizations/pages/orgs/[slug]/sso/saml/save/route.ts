import * as z from "zod";
import { saveMetadata } from "@/lib/features/organizations/saml/manage";
import { MAX_XML_BYTES } from "@/lib/features/organizations/saml/xml";
import { ssoForm } from "@/lib/features/organizations/sso/forms";

// The form's encoding can make three bytes of one.
const maxBytes = 3 * MAX_XML_BYTES;

export const POST = ssoForm("sso_saved", z.object({ metadata: z.string().trim().min(1) }), saveMetadata, { maxBytes });
