import { TOKEN_PARAMETER } from '#shared/api/routes';

const STORAGE_KEY = 'token';

export function storedToken(): string | undefined {
  return localStorage.getItem(STORAGE_KEY) ?? undefined;
}

/** Moves the token out of the address, where it would end up in bookmarks and screenshots. */
export function takeToken(): string | undefined {
  const url = new URL(location.href);
  const given = url.searchParams.get(TOKEN_PARAMETER);
  if (given) {
    localStorage.setItem(STORAGE_KEY, given);
    url.searchParams.delete(TOKEN_PARAMETER);
    history.replaceState(history.state, '', url);
  }
  return storedToken();
}
