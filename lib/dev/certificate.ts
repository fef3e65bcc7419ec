import { KeyObject, subtle } from "node:crypto";
import { X509CertificateGenerator } from "@peculiar/x509";

const rsa = {
  name: "RSASSA-PKCS1-v1_5",
  hash: "SHA-256",
  modulusLength: 2048,
  publicExponent: new Uint8Array([1, 0, 1]),
};

/** A self-signed certificate for `localhost`, good for a year unless `notAfter` is given, and its key, both as PEM. */
export async function makeCertificate(notAfter?: Date) {
  const keys = await subtle.generateKey(rsa, true, ["sign", "verify"]);
  const certificate = await X509CertificateGenerator.createSelfSigned({ name: "CN=localhost", keys, notAfter });
  const privateKey = KeyObject.from(keys.privateKey).export({ type: "pkcs8", format: "pem" });
  return { privateKey: String(privateKey), certificate: `${certificate.toString("pem")}\n` };
}
