import * as z from "zod";
import { field } from "@/lib/http/form-route";

const list = field.text.transform((text) => [text]);

/** The fields of a client that can be changed later. */
export const clientForm = z.object({
  name: field.text,
  redirectUris: list,
  scopes: list,
  device: field.checkbox,
  skipConsent: field.checkbox,
});
