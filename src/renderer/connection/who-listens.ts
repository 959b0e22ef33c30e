import { PROOF_PATH, proofMessage } from '#shared/api/routes';

const ANSWER_MS = 10_000;

async function proofOf(token: string, nonce: string): Promise<string> {
  const encoder = new TextEncoder();
  const hmac = { name: 'HMAC', hash: 'SHA-256' };
  const key = await crypto.subtle.importKey('raw', encoder.encode(token), hmac, false, ['sign']);
  const signature = await crypto.subtle.sign(hmac, key, encoder.encode(proofMessage(nonce)));
  return Array.from(new Uint8Array(signature), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Finds out, without sending the token, whether what answers on the page's port knows it. */
export async function whoListens(token: string): Promise<'core' | 'stranger' | 'nobody'> {
  const nonce = crypto.randomUUID();
  const init: RequestInit = { cache: 'no-store', redirect: 'manual', signal: AbortSignal.timeout(ANSWER_MS) };
  try {
    const answer = await (await fetch(`${PROOF_PATH}?nonce=${nonce}`, init)).text();
    return answer === JSON.stringify(await proofOf(token, nonce)) ? 'core' : 'stranger';
  } catch {
    return 'nobody';
  }
}
