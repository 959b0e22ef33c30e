import { create } from 'zustand';
import { TOKEN_PARAMETER } from '#shared/api/routes';
import { fromFragment, type Parcel } from './parcel';

function unpack(): Parcel['loose'] {
  const url = new URL(location.href);
  // The core serves an address with a token only if the token is right, so nobody else can plant a parcel.
  const parcel = url.searchParams.has(TOKEN_PARAMETER) ? fromFragment(url.hash) : undefined;
  if (!parcel) return [];
  for (const [key, value] of Object.entries(parcel.local)) localStorage.setItem(key, value);
  for (const [key, value] of Object.entries(parcel.session)) sessionStorage.setItem(key, value);
  url.hash = parcel.hash;
  history.replaceState(null, '', url);
  return parcel.loose;
}

/** The typed text that came along with no field to return to. It is unpacked on import, before anything reads storage. */
export const useLooseText = create<{ loose: Parcel['loose'] }>(() => ({ loose: unpack() }));
