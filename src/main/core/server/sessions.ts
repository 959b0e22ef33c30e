import type { EventEmitter } from 'node:events';
import { z } from 'zod';
import type { CoreMessage } from '#shared/api/client';
import type { ApiEvent } from '#shared/api/events';
import { PARAMS, type Method, type Params, type Result } from '#shared/api/methods';
import { FiveleafError, toProblem } from '#shared/model/errors';
import { sameBoard, sameTarget, type Target, type ThreadRef } from '#shared/model/refs';
import { describeForLog, type Log } from '#common/disk/log';

/** How long a core started on demand waits for its first client, which may have died before connecting. */
const FIRST_HOLD_MS = 15_000;

const callSchema = z.object({ id: z.number(), method: z.string(), params: z.unknown() });

/** As much of a WebSocket as a session needs. */
interface ClientSocket extends EventEmitter {
  send(text: string): void;
  close(code: number, reason: string): void;
}

export interface Session {
  hold(): void;
  /** Returns whether the core is now stopping. */
  release(): boolean;
  readonly follows: { target: Target; inBackground: boolean; unfollow(): void }[];
  /** The manager's config folders that this client is running. */
  readonly daemons: { folder: string; end(): void }[];
}

export type Handlers = { [M in Method]: (params: Params<M>, session: Session) => Result<M> | Promise<Result<M>> };

/** The handlers of the calls whose names start with one of these words. */
export type HandlersOf<Group extends string> = Pick<Handlers, Extract<Method, `${Group}.${string}`>>;

function isMethod(name: string): name is Method {
  return Object.hasOwn(PARAMS, name);
}

function dispatch<M extends Method>(handlers: Handlers, method: M, params: unknown, session: Session): unknown {
  const parsed = PARAMS[method].safeParse(params);
  if (parsed.success) return handlers[method](parsed.data as Params<M>, session);
  const [issue] = parsed.error.issues;
  const { message = '', path = [] } = issue ?? {};
  const wanted =
    issue?.code === 'invalid_value'
      ? issue.values
      : issue?.code === 'invalid_type' && issue.expected === 'boolean' && [true, false];
  if (wanted) throw new FiveleafError('bad-input', `${path.join(' ')} is one of: ${wanted.join(', ')}.`);
  // Our own messages are whole sentences. The others need the field's name.
  throw new FiveleafError('bad-input', message.endsWith('.') ? message : `${[method, ...path].join(' ')}: ${message}.`);
}

function parseCall(text: string): z.infer<typeof callSchema> | undefined {
  try {
    return callSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

function concerns({ follows, daemons }: Session, event: ApiEvent): boolean {
  if (event.type === 'manager-log') return daemons.some(({ folder }) => folder === event.folder);
  if (event.type === 'owner-notice') return true;
  if (event.type === 'board') return follows.some(({ target }) => sameBoard(target, event.ref));
  return 'ref' in event ? follows.some(({ target }) => sameTarget(target, event.ref)) : true;
}

/** The core's half of the API: the connected clients, their calls, and what is pushed to each. */
export class Sessions {
  readonly #sockets = new Map<Session, ClientSocket>();
  readonly #holders = new Set<Session>();
  readonly #log: Log;
  readonly #onUnheld: (() => void) | undefined;
  #refusing = false;

  constructor(log: Log, onUnheld?: () => void) {
    this.#log = log;
    this.#onUnheld = onUnheld;
    setTimeout(() => this.#stopIfUnheld(), FIRST_HOLD_MS).unref();
  }

  open(socket: ClientSocket, handlers: Handlers): void {
    const session: Session = {
      follows: [],
      daemons: [],
      hold: () => void this.#holders.add(session),
      release: () => this.#holders.delete(session) && this.#stopIfUnheld(),
    };
    this.#sockets.set(session, socket);
    socket.on('message', (data: Buffer) => void this.#answer(socket, session, handlers, data.toString()));
    socket.on('error', (error: Error) => this.#log(`A client’s connection failed: ${error.message}`));
    socket.on('close', () => {
      this.#sockets.delete(session);
      if (!this.#refusing) {
        for (const { unfollow } of session.follows) unfollow();
        for (const { end } of session.daemons) end();
      }
      session.release();
    });
  }

  push(event: ApiEvent): void {
    let text: string | undefined;
    for (const [session, socket] of this.#sockets) {
      if (concerns(session, event)) socket.send((text ??= JSON.stringify({ event } satisfies CoreMessage)));
    }
  }

  isFollowed(ref: ThreadRef): boolean {
    return [...this.#sockets.keys()].some(({ follows }) => follows.some(({ target }) => sameTarget(target, ref)));
  }

  refuseCalls(): void {
    this.#refusing = true;
  }

  #stopIfUnheld(): boolean {
    if (!this.#onUnheld || this.#holders.size > 0) return false;
    this.#onUnheld();
    return true;
  }

  async #answer(socket: ClientSocket, session: Session, handlers: Handlers, text: string): Promise<void> {
    const call = parseCall(text);
    if (!call) return socket.close(1008, 'A call is JSON with id, method and params.');
    const { id, method, params } = call;
    const reply = (message: CoreMessage): void => socket.send(JSON.stringify(message));
    try {
      if (this.#refusing) throw new FiveleafError('unreachable', 'Fiveleaf is stopping.');
      if (!isMethod(method)) throw new FiveleafError('bad-input', `There is no call named “${method}”.`);
      reply({ id, result: await dispatch(handlers, method, params, session) });
    } catch (error) {
      if (!(error instanceof FiveleafError)) this.#log(`${method} failed: ${describeForLog(error)}`);
      reply({ id, error: toProblem(error) });
    }
  }
}
