import type { Pubsub } from '../today/ipfs/backend';
import { now, type Fields } from '../today/wire/json';
import { Key, peerIdOf, publicKeyOf } from '../today/wire/key';
import { decodeMessage, decrypt, encodeMessage, encrypt, idOf, isFromPoster, signMessage } from '../today/wire/message';
import { signAsIs } from '../today/wire/signature';

// A poster that sends a board whatever a test gives it, byte for byte, and takes each step of an exchange only when
// told to.

/** A board's decrypted reply. For an accepted post it also has `comment` and `commentUpdate`. */
export type Heard = { challengeSuccess: boolean; reason?: string } & Fields;

/** Adds what every publication needs, and signs the fields as they are. */
export function signFor(board: string, fields: Fields, key = new Key(), alsoListed: string[] = []): Fields {
  const whole = { communityPublicKey: board, protocolVersion: '1.0.0', timestamp: now(), ...fields };
  return signAsIs(whole, key, [...Object.keys(whole), ...alsoListed]);
}

export async function startOddPoster(pubsub: Pubsub, board: string) {
  const listeners = new Map<string, (message: NonNullable<ReturnType<typeof decodeMessage>>) => void>();
  await pubsub.subscribe(board, (data) => {
    const message = decodeMessage(data);
    if (message && !isFromPoster(message)) listeners.get(idOf(message))?.(message);
  });

  /** Starts an exchange under a new key. A payload that is a string is sent as it is. */
  function open(payload: Fields | string, envelope: Fields = {}) {
    const key = new Key();
    const challengeRequestId = peerIdOf(key.publicKey);
    const [challenged, judged] = [Promise.withResolvers<Fields>(), Promise.withResolvers<Heard>()];
    listeners.set(challengeRequestId.toString('hex'), (message) => {
      const { type, challengeSuccess = false, reason, challengeErrors } = message;
      const content = JSON.parse(decrypt(message, key) ?? '{}');
      if (type === 'CHALLENGE') challenged.resolve(content.challenges);
      else judged.resolve({ challengeSuccess, reason, challengeErrors, ...content });
    });
    function say(type: string, content: Fields | string, others: Fields = {}) {
      const encrypted = encrypt(
        typeof content === 'string' ? content : JSON.stringify(content),
        key,
        publicKeyOf(board),
      );
      return pubsub.send(board, encodeMessage(signMessage({ ...others, type, challengeRequestId, encrypted }, key)));
    }
    say('CHALLENGEREQUEST', payload, envelope).catch((error: unknown) => judged.reject(error));
    return {
      challenges: challenged.promise,
      verdict: judged.promise,
      /** Sends what anyone who reads the topic can: an answer under this exchange's id, signed by another key. */
      forgeAnswer() {
        const forger = new Key();
        const encrypted = encrypt('{}', forger, publicKeyOf(board));
        const message = signMessage({ type: 'CHALLENGEANSWER', challengeRequestId, encrypted }, forger);
        return pubsub.send(board, encodeMessage(message));
      },
      answer: (text: string) => say('CHALLENGEANSWER', { challengeAnswers: { 0: text } }),
    };
  }

  return { open, send: (payload: Fields | string, envelope?: Fields) => open(payload, envelope).verdict };
}
