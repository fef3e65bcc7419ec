/** Lanyard's own, and those that OpenID Connect gives a meaning. */
const TAKEN = /^(profile|email|roles|claims|openid|offline_access|provider:.*)$/;

/** What is wrong with the names in `scopes`. RFC 6749 §3.3 allows no space, quote or backslash in one. */
export function scopeProblems(scopes: object = {}): string[] {
  return Object.keys(scopes).flatMap((name) => {
    const where = `The scope "${name}" in lanyard.config.ts`;
    if (TAKEN.test(name)) return `${where} is one of Lanyard's own.`;
    return /^[\w:./-]{1,64}$/.test(name) ? [] : `${where} must be 1 to 64 letters, digits or any of _ : . / -`;
  });
}
