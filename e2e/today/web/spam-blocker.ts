import { createHmac, randomBytes, randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { sendJson, type Services } from '../../support/services';
import type { Fields } from '../wire/json';
import { IS_PUBLIC, startHttpsSite } from './https-site';
import { PRECHECK_PAGE, proofPage, providerPage, riskPage, SIGNED_IN_PAGE } from './spam-blocker-pages';

const SESSION_MS = 3_600_000;
export const HOLD_REASON = 'A moderator looks at every first post.';

/** `button` offers Turnstile or a sign-in; `sign-in` only that, as on a VPN; `hold` passes into the mod queue. */
export type Risk = 'pass' | 'button' | 'sign-in' | 'fail' | 'hold';

export interface Session {
  id: string;
  /** The URL that the board sends as its challenge. */
  url: string;
  risk: Risk;
  holdReason?: string;
  state: 'unopened' | 'pending' | 'passed' | 'failed';
  /** The provider, once the user has signed in. */
  signedInWith?: string;
  expiresAt: number;
}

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

  open(publication: Fields): Session {
    const id = randomUUID();
    const payload = Buffer.from(JSON.stringify(publication)).toString('base64url');
    const session: Session = {
      id,
      url: `${this.url}/iframe/${id}/lazy#payload=${payload}`,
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
    const session = this.#find(/\/iframe\/([^/?#]+)/.exec(challenge)?.[1]);
    if (!session) throw new Error(`The spam blocker has no session at ${challenge.slice(0, 120)}.`);
    await (await fetch(`${this.url}/iframe/${session.id}/evaluate`, { method: 'POST' })).text();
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

  #serve(request: IncomingMessage, response: ServerResponse, { pathname, search, searchParams }: URL): unknown {
    const path = pathname.replace(/^\/api\/v1/, '');
    this.requests.push(path + search);
    if (path === '/precheck')
      return request.method === 'POST'
        ? sendJson(response, { allowed: this.risk !== 'fail' })
        : sendPage(response, PRECHECK_PAGE);
    const [, area, second = '', third = ''] = path.split('/');
    const named = area === 'iframe' ? second : second === 'status' ? third : undefined;
    const session = this.#find(named ?? searchParams.get('sessionId') ?? searchParams.get('state'));
    if (!session) return response.writeHead(404).end('No such session.');
    const sendState = () => sendJson(response, { state: session.state });
    const forbid = () => response.writeHead(403).end('Forbidden.');

    switch (`${request.method} ${area}/${second === 'status' ? second : third}`) {
      case 'GET iframe/lazy':
        return sendPage(response, riskPage(session.id));
      case 'POST iframe/evaluate':
        if (session.state === 'unopened')
          session.state = (
            { pass: 'passed', hold: 'passed', fail: 'failed', button: 'pending', 'sign-in': 'pending' } as const
          )[session.risk];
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
