import { createHmac, randomBytes, randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { sendJson, type Services } from '../../support/services';
import type { Fields } from '../wire/json';
import { toBase64 } from '../wire/key';
import { IS_PUBLIC, startHttpsSite } from './https-site';
import { lazyPage, PRECHECK_PAGE, proofPage, providerPage, riskPage, SIGNED_IN_PAGE } from './spam-blocker-pages';
import { readEvaluation, readQuestion, Refusal } from './spam-blocker-requests';

const SESSION_MS = 3_600_000;
export const HOLD_REASON = 'A moderator looks at every first post.';

/** `button` offers Turnstile or a sign-in; `sign-in` only that, as on a VPN; `hold` passes into the mod queue. */
export type Risk = 'pass' | 'button' | 'sign-in' | 'fail' | 'hold';

export interface Session {
  id: string;
  publication: Fields;
  /** The public key of the board that signed the payload. The stand-in's own boards sign none. */
  signer?: string;
  risk: Risk;
  holdReason?: string;
  state: 'unopened' | 'pending' | 'passed' | 'failed';
  /** The provider, once the user has signed in. */
  signedInWith?: string;
  expiresAt: number;
}

const FIRST_STATE = {
  pass: 'passed',
  hold: 'passed',
  fail: 'failed',
  button: 'pending',
  'sign-in': 'pending',
} as const;
const STATUS = { unopened: 'pending', pending: 'pending', passed: 'completed', failed: 'failed' };

const sendPage = (response: ServerResponse, html: string) =>
  response.writeHead(200, { 'content-type': 'text/html' }).end(html);

/** The spam blocker's server, and on another origin the site that users sign in at. */
export class SpamBlocker {
  /** The server's URL, which ends in `/api/v1`. */
  url = '';
  signInOrigin = '';
  /** The risk that new sessions get. */
  risk: Risk = 'pass';
  /** If set, whatever passes is held with this reason, at any risk. */
  holdReason: string | undefined;
  /** Whether a board needs a domain name, as it does by default on the last server whose source is public. */
  needsName = true;
  /** Loads a board's record, to see whose key signs it. */
  readBoard?: (address: string) => Promise<{ record: Fields }>;
  /** If set, every request is cut off. */
  isDown = false;
  readonly sessions: Session[] = [];
  /** Each path after `/api/v1`, with its query. */
  readonly requests: string[] = [];
  #site: { origin: string; stop(): void } | undefined;
  readonly #secret = randomBytes(32);

  async start(services: Services): Promise<this> {
    const serve = (request: IncomingMessage, response: ServerResponse) =>
      this.#serve(request, response, new URL(request.url!, 'http://blocker'));
    this.#site = IS_PUBLIC ? await startHttpsSite(serve) : undefined;
    this.url = `${this.#site?.origin ?? (await services.serve(serve))}/api/v1`;
    this.signInOrigin = await services.serve((_, response, { pathname, searchParams }) => {
      const [provider, session] = [/^\/(\w+)$/.exec(pathname)?.[1], this.#find(searchParams.get('state'))];
      if (!provider || !session) return response.writeHead(404).end();
      const query = `state=${session.id}&code=${this.#sign('code', session)}`;
      // Sign-in pages commonly cut themselves off from their opener, and then do not load in a sandboxed window.
      response.setHeader('cross-origin-opener-policy', 'same-origin');
      return sendPage(response, providerPage(`${this.url}/oauth/${provider}/callback?${query}`));
    });
    return this;
  }

  stop(): void {
    this.#site?.stop();
  }

  /** The URL that one of the stand-in's own boards sends as its challenge. */
  urlOf({ id, publication }: Session): string {
    return `${this.url}/iframe/${id}/lazy#payload=${Buffer.from(JSON.stringify(publication)).toString('base64url')}`;
  }

  open(publication: Fields, id: string = randomUUID(), signer?: string): Session {
    const session: Session = {
      id,
      publication,
      signer,
      risk: this.risk,
      holdReason: this.holdReason ?? (this.risk === 'hold' ? HOLD_REASON : undefined),
      state: 'unopened',
      expiresAt: Date.now() + SESSION_MS,
    };
    this.sessions.push(session);
    return session;
  }

  /** A session's result, as a board gets it when it asks. The poster's answer plays no part. */
  resultOf({ state, holdReason }: Session) {
    if (state === 'passed') return { hold: holdReason ? { reason: holdReason } : (false as const) };
    return { error: state === 'failed' ? 'Rejected by the spam blocker.' : 'The spam check was not completed.' };
  }

  /** Does over HTTP what a person does in the frame at `challenge`, signing in if need be. */
  async complete(challenge: string): Promise<void> {
    const [, server, id, payload = ''] = /^(.+)\/iframe\/([^/?#]+)\/lazy[^#]*#payload=([\w-]+)$/.exec(challenge) ?? [];
    if (server !== this.url) throw new Error(`${challenge.slice(0, 120)} is not a page of this spam blocker.`);
    const known = this.#find(id);
    const answer = await fetch(known ? `${this.url}/iframe/${id}/evaluate` : `${this.url}/evaluate`, {
      method: 'POST',
      ...(!known && { headers: { 'content-type': 'application/cbor' }, body: Buffer.from(payload, 'base64url') }),
    });
    const [text, session] = [await answer.text(), this.#find(id)];
    if (!session) throw new Error(`The spam blocker refused the payload: ${text}`);
    if (session.state === 'pending') await this.signIn(this.#signInUrl(session, 'google'));
  }

  /** Does over HTTP what a person does in the window that the frame opened at `link`. */
  async signIn(link: string): Promise<void> {
    if (!link.startsWith(`${this.url}/oauth/`)) throw new Error(`${link} is not a sign-in of this spam blocker.`);
    const page = await (await fetch(link)).text();
    const callback = /href="([^"]+)"/.exec(page)?.[1];
    if (!callback) throw new Error(`The sign-in was refused: ${page}`);
    await (await fetch(callback)).text();
  }

  #find(id: string | null | undefined): Session | undefined {
    return this.sessions.find((session) => session.id === id && session.expiresAt > Date.now());
  }

  #sign(purpose: string, { id }: Session): string {
    return createHmac('sha256', this.#secret).update(`${purpose} ${id}`).digest('base64url');
  }

  #signInUrl(session: Session, provider: string): string {
    return `${this.url}/oauth/${provider}/start?sessionId=${session.id}&grant=${this.#sign('grant', session)}`;
  }

  async #evaluate(type: string | undefined, body: Buffer): Promise<Fields> {
    const { sessionId, publication, signer } = readEvaluation(type, body);
    const address: string = publication.communityName ?? publication.communityPublicKey;
    if (this.needsName && !address.includes('.')) throw new Refusal(400, 'This server serves only boards with a name.');
    const board = await this.readBoard?.(address).catch(() => undefined);
    if (!board) throw new Refusal(401, 'The board cannot be found.');
    if (board.record.signature.publicKey !== toBase64(signer)) throw new Refusal(401, 'The board did not sign this.');
    const isRepeat = (each: Session) =>
      each.id === sessionId || each.publication.signature.signature === publication.signature.signature;
    if (this.sessions.some(isRepeat)) throw new Refusal(409, 'This publication has been checked before.');
    const session = this.open(publication, sessionId, toBase64(signer));
    session.state = FIRST_STATE[session.risk];
    return {
      riskScore: { passed: 0.1, pending: 0.5, failed: 0.9 }[session.state],
      sessionId: session.id,
      challengeUrl: `${this.url}/iframe/${session.id}`,
      challengeExpiresAt: Math.floor(session.expiresAt / 1000),
      status: STATUS[session.state],
    };
  }

  #verify(type: string | undefined, body: Buffer): Fields {
    const { sessionId, signer } = readQuestion(type, body);
    const session = this.#find(sessionId);
    if (!session) throw new Refusal(404, 'No such session.');
    if (session.signer !== toBase64(signer)) throw new Refusal(401, 'The session is another board’s.');
    const { error } = this.resultOf(session);
    return error ? { success: false, error } : { success: true, challengeType: 'turnstile', ipRisk: 0.1 };
  }

  /** Answers a request whose body a board has signed. */
  async #serveSigned(request: IncomingMessage, response: ServerResponse, isEvaluation: boolean): Promise<void> {
    const [type, body] = [request.headers['content-type'], await buffer(request)];
    try {
      sendJson(response, isEvaluation ? await this.#evaluate(type, body) : this.#verify(type, body));
    } catch (error) {
      sendJson(
        response,
        { success: false, error: (error as Error).message },
        error instanceof Refusal ? error.status : 500,
      );
    }
  }

  #serve(request: IncomingMessage, response: ServerResponse, { pathname, search, searchParams }: URL): unknown {
    const path = pathname.replace(/^\/api\/v1/, '');
    this.requests.push(path + search);
    if (this.isDown) return response.destroy();
    if (pathname === '/health') return sendJson(response, { status: 'ok' });
    if (path === pathname) return response.writeHead(404).end();
    if (request.method === 'POST' && (path === '/evaluate' || path === '/challenge/verify'))
      return this.#serveSigned(request, response, path === '/evaluate');
    if (path === '/precheck')
      return request.method === 'POST'
        ? sendJson(response, { allowed: this.risk !== 'fail' })
        : sendPage(response, PRECHECK_PAGE);
    const [, area, second = '', third = ''] = path.split('/');
    const named = area === 'iframe' ? second : second === 'status' ? third : undefined;
    const session = this.#find(named ?? searchParams.get('sessionId') ?? searchParams.get('state'));
    if (!session && area === 'iframe' && third === 'lazy' && /^[\w-]+$/.test(second))
      return sendPage(response, lazyPage(second));
    if (!session) return response.writeHead(404).end('No such session.');
    const sendState = () => sendJson(response, { state: session.state });
    const forbid = () => response.writeHead(403).end('Forbidden.');

    switch (`${request.method} ${area}/${second === 'status' ? second : third}`) {
      case 'GET iframe/lazy':
        return sendPage(response, riskPage(session.id));
      case 'POST iframe/evaluate':
        if (session.state === 'unopened') session.state = FIRST_STATE[session.risk];
        return sendState();
      case 'GET iframe/':
        return sendPage(
          response,
          proofPage(session.id, session.risk === 'button', (provider) => this.#signInUrl(session, provider)),
        );
      case 'POST iframe/turnstile':
        if (session.risk !== 'button' || session.state !== 'pending') return forbid();
        session.state = 'passed';
        return sendState();
      case 'GET oauth/status':
        return sendState();
      case 'GET oauth/start':
        // Always require the signed `grant`, since on loopback every window has the same IP address as the frame.
        if (searchParams.get('grant') !== this.#sign('grant', session)) return forbid();
        return response.writeHead(302, { location: `${this.signInOrigin}/${second}?state=${session.id}` }).end();
      case 'GET oauth/callback':
        if (searchParams.get('code') !== this.#sign('code', session) || session.state !== 'pending') return forbid();
        Object.assign(session, { state: 'passed', signedInWith: second });
        return sendPage(response, SIGNED_IN_PAGE);
      default:
        return response.writeHead(404).end();
    }
  }
}
