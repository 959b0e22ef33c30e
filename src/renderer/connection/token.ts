import { TOKEN_PARAMETER } from '#shared/api/routes';

export const TOKEN_KEY = 'token';

export function storedToken(): string | undefined {
  return localStorage.getItem(TOKEN_KEY) ?? undefined;
}

export function storeToken(token: string): void {
  localStorage.setItem(TOKEN_KEY, token);
}

export function forgetToken(): void {
  localStorage.removeItem(TOKEN_KEY);
}

/** Moves the token out of the address, where it would end up in bookmarks and screenshots. */
export function takeToken(): string | undefined {
  const url = new URL(location.href);
  const given = url.searchParams.get(TOKEN_PARAMETER);
  if (given) {
    storeToken(given);
    url.searchParams.delete(TOKEN_PARAMETER);
    history.replaceState(history.state, '', url);
  }
  return storedToken();
}
