import { BsoResolver } from '@bitsocial/bso-resolver/browser';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { withDeadline } from '#common/async/deadlines';
import type { WebClient } from '#common/http/web-client';

// The resolver's browser build is used because it keeps no database. Fiveleaf caches the answers itself.

const MOST_BYTES = 1024 * 1024;
/** Each resolver that is asked learns the name, so the rest are asked only if these fail. */
const ASKED_AT_ONCE = 3;

/**
 * Replaces the global `fetch` with `web`, because the resolver has no proxy option and a name's owner can make it fetch
 * any URL. Nothing else in the core calls the global `fetch`.
 */
function routeFetchThrough(web: WebClient, resolvers: readonly string[]): void {
  const origins = new Set(resolvers.map((url) => new URL(url).origin));
  globalThis.fetch = async (input, init): Promise<Response> => {
    const request = new Request(input, init);
    const { method, url, signal } = request;
    const body = method === 'GET' ? undefined : await request.text();
    const untrusted = !origins.has(new URL(url).origin);
    const headers = { 'content-type': 'application/json' };
    const { status, bytes } = await web.fetch(url, { method, headers, body, signal, untrusted, maxBytes: MOST_BYTES });
    return new Response(bytes, { status, headers });
  };
}

async function ask(provider: string, name: string, abortSignal: AbortSignal): Promise<string | undefined> {
  const resolver = new BsoResolver({ key: provider, provider });
  try {
    return (await resolver.resolve({ name, abortSignal }))?.publicKey;
  } finally {
    await resolver.destroy();
  }
}

/** The key in a name's `bitsocial` record, or nothing if it has none. The first resolver that answers is believed. */
export async function lookUpName(
  web: WebClient,
  resolvers: readonly string[],
  name: string,
): Promise<string | undefined> {
  routeFetchThrough(web, resolvers);
  const failed = (): Error => new FiveleafError('unreachable', `No name resolver gave a usable answer for ${name}.`);
  for (const group of [resolvers.slice(0, ASKED_AT_ONCE), resolvers.slice(ASKED_AT_ONCE)]) {
    try {
      return await withDeadline(LIMITS.serviceSeconds, failed, (signal) =>
        Promise.any(group.map((provider) => ask(provider, name, signal))),
      );
    } catch {
      // Try the next group of resolvers.
    }
  }
  throw failed();
}
