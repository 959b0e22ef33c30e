const KEY = 'trusted-challenge-origins';

/** The sites whose challenge pages open without asking. */
export function trustedOrigins(): string[] {
  return localStorage.getItem(KEY)?.split(' ').filter(Boolean) ?? [];
}

export function setTrustedOrigins(origins: readonly string[]): void {
  localStorage.setItem(KEY, origins.join(' '));
}
