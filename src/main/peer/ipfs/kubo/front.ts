import { pipeline } from 'node:stream/promises';
import { setTimeout as delay } from 'node:timers/promises';
import type { CID } from 'multiformats/cid';
import { z } from 'zod';
import { messageOf } from '#shared/model/errors';
import { parseCid } from '../block-format';
import type { RpcCommands } from '../rpc-server/call';
import { startRpcServer, type RpcServer } from '../rpc-server/server';
import { jsonLines, MAX_MESSAGE_BYTES } from '../pubsub-wire';
import { SEND_SPACING_MS, SendQueue } from '../send-queue';
import type { KuboApi } from './api';

const SEND_TRIES = 5;
/** Calls that store data. Their short answers are buffered whole, so that a late failure can still give its cause. */
const STORING_CALL = /^(add|block\/put|pin\/add)(\?|$)/;
const anyObject = z.looseObject({});

function pubsubCommands(api: KuboApi): RpcCommands {
  const queue = new SendQueue();
  return {
    async 'pubsub/pub'(call) {
      const { bytes: file } = await call.upload(MAX_MESSAGE_BYTES);
      await queue.add(async () => {
        for (let tries = 1; ; tries++) {
          try {
            return await api.bytes('pubsub/pub', call.query(), { file });
          } catch (error) {
            // Kubo's IPNS records share the pubsub sequence numbers, and Kubo drops a message that one overtakes.
            if (tries === SEND_TRIES || !messageOf(error).includes('validation ignored')) throw error;
          }
          await delay(SEND_SPACING_MS);
        }
      });
      // pkc-js may publish an IPNS record next, which bypasses the queue and must not overtake the message.
      await delay(SEND_SPACING_MS);
      return undefined;
    },

    // Messages are relayed here to add a heartbeat: pkc-js loses a subscription that is silent for five minutes.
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

function nameCommands(api: KuboApi, announce: (cids: CID[]) => void): RpcCommands {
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

    // The sequence number is the clock, as on the embedded engine, or readers would keep that engine's last record.
    async 'name/publish'(call) {
      const query = call.query();
      query.set('sequence', String((sequence = Math.max(sequence + 1, Date.now()))));
      const publish = (): Promise<{ Value: string }> =>
        api.json(z.looseObject({ Value: z.string() }), 'name/publish', query, { signal: call.signal });
      const published = await publish().catch((error: unknown) => {
        if (!/sequence/i.test(messageOf(error))) throw error;
        // An earlier run's clock was ahead, so its record has a higher sequence. Given none, Kubo continues from it.
        query.delete('sequence');
        return publish();
      });
      own.set(call.text('key') ?? 'self', published.Value);
      return { json: published };
    },

    // pkc-js resolves a board before its first publish, and Kubo would search a minute for a record that nobody has.
    async 'name/resolve'(call) {
      const name = call.arg().replace('/ipns/', '');
      if (!own.has(name)) return { bytes: await api.bytes('name/resolve', call.query(), { signal: call.signal }) };
      const path = own.get(name);
      if (path === undefined) throw new Error('could not resolve name');
      return { json: { Path: path } };
    },

    // Passed on to Kubo, this call would wait for every tracker.
    'routing/provide'(call) {
      announce(call.args().map(parseCid));
      return { lines: [] };
    },

    // This call fails on purpose: given the config, pkc-js would ask Kubo's gateway for data that it never uses.
    config() {
      throw new Error('the config is not offered');
    },
  };
}

/** Starts the RPC server that pkc-js talks to. It forwards every call to Kubo, except those defined above. */
export function startFront(api: KuboApi, announce: (cids: CID[]) => void): Promise<RpcServer> {
  return startRpcServer({ ...pubsubCommands(api), ...nameCommands(api, announce) }, async (request, response, call) => {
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
