import { createHash, X509Certificate } from "node:crypto";
import * as z from "zod";
import type { Descriptor, ReadSetting } from "@/lib/providers/oauth/descriptor";
import { clientAssertion } from "./client-auth";
import { isPem, pem, privateKey } from "./pem";

const certificateSetting = pem((text) => new X509Certificate(text), "must be a certificate in PEM form.");

/** With a CERTIFICATE, SECRET is its private key, which signs an assertion for each request (RFC 7523 §2.2). */
export function certificateAuth(read: ReadSetting): Pick<Descriptor, "clientAuth" | "secretExpires"> {
  const certificate = read("CERTIFICATE", certificateSetting);
  if (!certificate) {
    read(
      "SECRET",
      z.string().refine((text) => !isPem(text), "is a key, so its certificate must be in _CERTIFICATE."),
    );
    return {};
  }
  const itsKey = privateKey.refine(
    (key) => key.asymmetricKeyType === "rsa" && certificate.checkPrivateKey(key),
    "must be the RSA key of the certificate.",
  );
  const key = read("SECRET", itsKey);
  if (!key) return {};

  const thumbprint = createHash("sha256").update(certificate.raw).digest("base64url");
  return {
    secretExpires: new Date(certificate.validTo),
    clientAuth: (provider, url) => clientAssertion(provider, url, { alg: "PS256", "x5t#S256": thumbprint }, key),
  };
}
