import type { ServerResponse } from 'node:http';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { boardSettingsSchema, spamBlockerUrlSchema } from '#shared/model/board-settings';
import { FiveleafError } from '#shared/model/errors';
import { WebClient } from '#common/http/web-client';
import { sendJson, Services } from '../../../../e2e/support/services';
import { fieldsFor, settingsOf } from './board-settings';
import { challengeSettings } from './challenges';
import { SpamBlockerServers } from './spam-blocker-server';

type Answering = (response: ServerResponse) => unknown;

const BODY = new Uint8Array();
const ignore = (): void => undefined;

async function serve(answer: Answering, seconds?: number) {
  const services = new Services();
  onTestFinished(() => services.stop());
  const paths: string[] = [];
  const origin = await services.serve((_, response, { pathname }) => {
    paths.push(pathname);
    return answer(response);
  });
  const servers = new SpamBlockerServers(new WebClient(() => ({ network: 'local', proxy: '' })), ignore, seconds);
  return { servers, url: `${origin}/api/v1`, paths };
}

const refusedFor = (cause: string): object => ({ success: false, error: expect.stringContaining(cause) });

describe('a spam blocker’s server', () => {
  it.each<[string, Answering, string]>([
    ['hangs up', (response) => response.destroy(), 'could not be reached'],
    ['is behind a broken gateway', (response) => response.writeHead(502).end('<html>'), 'HTTP 502'],
    ['says yes with an error’s status', (response) => sendJson(response, { success: true, status: 'ok' }, 401), '401'],
    ['is a parked domain', (response) => response.end('<html>For sale'), 'makes no sense'],
    ['says yes in another form', (response) => sendJson(response, { success: 'true', status: 200 }), 'makes no sense'],
    [
      'says too much',
      (response) => sendJson(response, { success: true, status: 'ok', more: 'x'.repeat(70_000) }),
      'makes no sense',
    ],
  ])('lets no post in if it %s', async (_, answer, cause) => {
    const { servers, url } = await serve(answer);
    expect(await servers.checkHealth(url)).toEqual(refusedFor(cause));
    expect(await servers.verify(url, BODY)).toEqual(refusedFor(cause));
  });

  it.each<[string, Answering]>([
    ['begins', ignore],
    ['ends', (response) => response.write('{"success":true,"status":"ok"}')],
  ])('lets no post in if its answer never %s', async (_, answer) => {
    const { servers, url } = await serve(answer, 0.2);
    expect(await servers.checkHealth(url)).toEqual(refusedFor('did not answer within 0.2 seconds'));
    expect(await servers.verify(url, BODY)).toEqual(refusedFor('did not answer within 0.2 seconds'));
  });

  it('has its reason passed on, cut short', async () => {
    const { servers, url } = await serve((response) =>
      sendJson(response, { success: false, error: `!${'😀'.repeat(900)}` }),
    );
    expect(await servers.verify(url, BODY)).toEqual(refusedFor(`did not pass this post: !${'😀'.repeat(149)}\ufffd.`));
  });

  it('is asked for its health once for many posts, and again after it has failed', async () => {
    const { servers, url, paths } = await serve((response) =>
      sendJson(response, { status: 'degraded' }, paths.length === 2 ? 503 : 200),
    );
    const check = () => servers.checkHealth(url);
    expect([...(await Promise.all([check(), check()])), await check()]).toEqual(Array(3).fill({ success: true }));
    await servers.verify(url, BODY);
    await check();
    expect(paths).toEqual(['/health', '/api/v1/challenge/verify', '/health']);
  });

  it.each([
    ['refused', 'is not a server that the board’s host may contact'],
    ['unreachable', 'could not be reached'],
  ] as const)('is %s for a reason that only the host’s log gets', async (code, cause) => {
    const lines: string[] = [];
    const web = { read: () => Promise.reject(new FiveleafError(code, 'About the proxy')) };
    const result = await new SpamBlockerServers(web, (line) => lines.push(line)).checkHealth('http://127.0.0.1/api/v1');
    expect(result).toEqual({
      success: false,
      error: `The board’s spam blocker (127.0.0.1) ${cause}. Try again later.`,
    });
    expect(lines).toEqual([expect.stringContaining('About the proxy')]);
  });
});

describe('the spam blocker’s address', () => {
  it('is today’s public server at first, and is kept by an edit that leaves it out', () => {
    const board = { title: 'Tea', settings: { challenges: challengeSettings('spam-blocker') } };
    const { spamBlockerUrl, ...older } = settingsOf(board);
    expect([older.challenge, spamBlockerUrl]).toEqual(['spam-blocker', 'https://spamblocker.bitsocial.net/api/v1']);
    const moved = fieldsFor(board, { ...older, spamBlockerUrl: 'https://own.example/api/v1' }, 'owner');
    const edited = fieldsFor(moved, boardSettingsSchema.parse(older), 'owner');
    expect(settingsOf(edited).spamBlockerUrl).toBe('https://own.example/api/v1');
  });

  it('is read without `URL.parse`, which the page lacks in Electron 25', () => {
    vi.stubGlobal(
      'URL',
      class extends URL {
        static override parse = undefined as never;
      },
    );
    onTestFinished(() => void vi.unstubAllGlobals());
    expect(spamBlockerUrlSchema.parse('https://own.example/api/')).toBe('https://own.example/api');
  });

  it('must be one that a poster’s client opens, and that a path can be added to', () => {
    const read = (text: string): string | undefined => spamBlockerUrlSchema.safeParse(text).data;
    expect(read(' HTTPS://Own.example/api/v1/ ')).toBe('https://own.example/api/v1');
    expect(read('http://127.0.0.1:3000/api/v1')).toBe('http://127.0.0.1:3000/api/v1');
    const wrong = [
      '',
      'own.example',
      'http://own.example',
      'ftp://own.example',
      'https://me:pw@own.example',
      'https://own.example/?',
      'https://own.example/#a',
    ];
    expect(wrong.filter(read)).toEqual([]);
  });
});
