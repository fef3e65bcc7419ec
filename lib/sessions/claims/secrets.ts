/** `password`, `PasswordHash`, `totp_secret`. In `passwordChangedAt`, the word only says what the value is about. */
const secretName =
  /(passw(or)?d|pwd|passphrase|secret|salt|(private|authenticator)_?key|(recovery|backup)_?codes?|refresh_?token)_?(hash(ed)?|digest|enc(rypted)?)?$/i;

/** A password hash in the format of crypt(3), Django, Werkzeug, LDAP or ASP.NET Core Identity, or a private key. */
const secretValue =
  /^(\$(2[abxy]?|[1567yPH]|argon2\w*|scrypt|pbkdf2[\w-]*)\$.{20}|(pbkdf2\w*|argon2|bcrypt\w*|scrypt)[$:].*\$|\{(S?SHA\d*|S?MD5|bcrypt)\}|AQAAAA[\w+/]{50}|-----BEGIN [A-Z ]*PRIVATE KEY)/;

/** Whether there is no doubt. A flag such as `hasPassword` is no secret. */
export function isSecret(name: string, value?: unknown): boolean {
  if (secretName.test(name)) return !/^"?(true|false|[tf01])"?$/i.test(JSON.stringify(value) ?? "");
  return (Array.isArray(value) ? value : [value]).some((item) => typeof item === "string" && secretValue.test(item));
}
