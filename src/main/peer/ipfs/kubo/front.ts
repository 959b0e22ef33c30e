import { pipeline } from 'node:stream/promises';
import { setTimeout as delay } from 'node:timers/promises';
import { z } from 'zod';
import { messageOf } from '#shared/model/errors';
import { Turns } from '#common/async/turns';
import type { Commands } from '../rpc-server/call';
import { startRpcServer, type RpcServer } from '../rpc-server/server';
import { jsonLines, MAX_MESSAGE_BYTES } from '../pubsub-wire';
import type { KuboApi } from './api';

/** A Kubo that receives two messages at once may check the later one first, and then drops the earlier. */
const SEND_SPACING_MS = 5;
const SEND_TRIES = 5;
/** Their answers are short, and are held back until they end, so that a failure can still give its cause. */
const STORING_CALL = /^(add|block\/put|pin\/add)(\?|$)/;
const anyObject = z.looseObject({});

function pubsubCommands(api: KuboApi): Commands {
  const turns = new Turns();
  return {
    async 'pubsub/pub'(call) {
      const { bytes: file } = await call.upload(MAX_MESSAGE_BYTES);
      await turns.take('send', async () => {
        for (let tries = 1; ; tries++) {
          const failure = await api.bytes('pubsub/pub', call.query(), { file }).then(
            () => undefined,
            (error: unknown) => error,
          );
          await delay(SEND_SPACING_MS);
          if (failure === undefined) return;
          // Kubo's own IPNS records count in the same sequence, and can overtake a message.
          if (tries === SEND_TRIES || !messageOf(failure).includes('validation ignored')) throw failure;
        }
      });
      return undefined;
    },

    // Passed on line by line, for our server's heartbeat: pkc-js loses a subscription that is silent for five minutes.
    async 'pubsub/sub'(call) {
      const stream = await api.open('pubsub/sub', call.query(), { signal: call.signal });
      stream.on('error', () => undefined);
      const relay = async (send: (line: object) => void): Promise<void> => {
        for await (const line of jsonLines(stream)) send(line);
      };
      return {
        subscribe(send) {
          // If Kubo has gone, the engine notices that by itself.
          relay(send).catch(() => undefined);
          return () => void stream.destroy();
        },
      };
    },
  };
}

function nameCommands(api: KuboApi): Commands {
  /** What each of our own names points to, once it has been published in this run. */
  const own = new Map<string, string | undefined>();
  let sequence = 0;
  return {
    async 'key/import'(call) {
      // pkc-js names a key after its board.
      if (!own.has(call.arg())) own.set(call.arg(), undefined);
      return {
        json: await api.json(anyObject, 'key/import', call.query(), {
          file: (await call.upload(MAX_MESSAGE_BYTES)).bytes,
        }),
      };
    },

    async 'key/rm'(call) {
      own.delete(call.arg());
      return { json: await api.json(anyObject, 'key/rm', call.query()) };
    },

    // Numbered by the clock, as the embedded engine does, or readers would keep the record from before a move.
    async 'name/publish'(call) {
      const query = call.query();
      query.set('sequence', String((sequence = Math.max(sequence + 1, Date.now()))));
      const publish = (): Promise<{ Value: string }> =>
        api.json(z.looseObject({ Value: z.string() }), 'name/publish', query, { signal: call.signal });
      const published = await publish().catch((error: unknown) => {
        if (!/sequence/i.test(messageOf(error))) throw error;
        // The clock was ahead in an earlier run. Left to itself, Kubo counts on from that record.
        query.delete('sequence');
        return publish();
      });
      own.set(call.text('key') ?? 'self', published.Value);
      return { json: published };
    },

    // pkc-js asks before a board's first publish, and Kubo would look for a minute for a record that nobody has.
    async 'name/resolve'(call) {
      const name = call.arg().replace('/ipns/', '');
      if (!own.has(name)) return { bytes: await api.bytes('name/resolve', call.query(), { signal: call.signal }) };
      const path = own.get(name);
      if (path === undefined) throw new Error('could not resolve name');
      return { json: { Path: path } };
    },

    // Kubo announces what is added by itself, and a caller would wait here for every tracker.
    'routing/provide': () => ({ lines: [] }),

    // pkc-js would go on to ask Kubo's gateway for something that it never uses.
    config() {
      throw new Error('the config is not offered');
    },
  };
}

/** The RPC that pkc-js gets: Kubo's own, but for the few calls that need care. */
export function startFront(api: KuboApi): Promise<RpcServer> {
  return startRpcServer({ ...pubsubCommands(api), ...nameCommands(api) }, async (request, response, call) => {
    const left = new AbortController();
    response.once('close', () => response.writableFinished || left.abort());
    const answer = await api.send(call, request, { 'content-type': request.headers['content-type'] }, left.signal);
    if (answer.statusCode === 500) throw await api.failureOf(answer);
    const whole = STORING_CALL.test(call) ? await api.readWhole(answer) : undefined;
    response.writeHead(answer.statusCode ?? 500, { 'content-type': answer.headers['content-type'] ?? 'text/plain' });
    if (!whole) await pipeline(answer, response, { end: false });
    // Throwing now cuts the body off, which tells the client that it failed.
    api.checkTrailers(answer);
    response.end(whole);
  });
}
