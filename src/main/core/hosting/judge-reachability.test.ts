import { expect, it } from 'vitest';
import type { BoardEvidence, ReachEvidence } from '../../common/reach-evidence';
import { judgeReachability, type Case } from './judge-reachability';

const listed = { url: 'https://tracker.example', state: 'listed', hasWebSocket: true } as const;
const webSocket = { state: 'listening', port: 443 } as const;
const dialledIn = { tcp: 'ip4', webSocket: 'ip4' } as const;

function judge(facts: Partial<ReachEvidence & BoardEvidence>, given: Partial<Case> = {}) {
  const { trackers = [listed], seeders = [], ...ofNode } = facts;
  return judgeReachability({
    address: 'tea',
    hosting: { state: 'running' },
    isResident: true,
    settings: { network: 'public', gatewayOnly: false, publicHost: '', engine: 'embedded' },
    evidence: {
      port: 4001,
      publicFamilies: [],
      router: 'none',
      webSocket: { state: 'off' },
      dialledIn: {},
      warnings: [],
      boards: { tea: { trackers, seeders } },
      ...ofNode,
    },
    ...given,
  });
}

it.each<[string, Parameters<typeof judge>[0], string, string, string | undefined]>([
  ['behind a router', {}, 'unproved', 'no', 'Forward TCP port 4001'],
  ['on a public address', { publicFamilies: ['ip4'], webSocket }, 'unproved', 'unproved', 'firewall'],
  ['with a mapped port', { router: 'mapped' }, 'unproved', 'no', 'firewall'],
  ['behind the provider’s NAT', { router: 'behind-another' }, 'no', 'no', 'cannot help'],
  ['dialled over TCP', { dialledIn: { tcp: 'ip4' } }, 'yes', 'no', 'certificate'],
  ['dialled over TCP alone', { dialledIn: { tcp: 'ip4' }, webSocket }, 'yes', 'unproved', 'TCP port 443'],
  ['dialled over IPv6', { dialledIn: { tcp: 'ip6', webSocket: 'ip6' }, webSocket }, 'partly', 'partly', 'Forward'],
  ['dialled both ways', { dialledIn, webSocket }, 'yes', 'yes', undefined],
  ['dialled past a bad certificate', { dialledIn, webSocket: { state: 'faulty' } }, 'yes', 'no', 'warning'],
  [
    'dialled, on no tracker',
    { dialledIn, webSocket, trackers: [{ ...listed, state: 'missing', hasWebSocket: false }] },
    'no',
    'no',
    'tracker',
  ],
  [
    'dialled, with its WebSocket unlisted',
    { dialledIn, webSocket, trackers: [{ ...listed, hasWebSocket: false }] },
    'yes',
    'no',
    'tracker',
  ],
  [
    'announced under another’s name',
    { dialledIn, webSocket, hostFault: 'elsewhere' },
    'unproved',
    'unproved',
    'correct it',
  ],
  ['offline', { trackers: [{ ...listed, state: 'failed' }] }, 'no', 'no', 'connection and clock'],
  ['being read back', { trackers: [{ ...listed, state: 'checking' }] }, 'checking', 'no', undefined],
  ['with a seeder', { seeders: [{ id: 'a', takesBrowsers: false }] }, 'yes', 'no', 'seeder’s owner'],
  ['with a seeder for browsers', { seeders: [{ id: 'a', takesBrowsers: true }] }, 'yes', 'yes', undefined],
])('a board %s', (_, facts, desktop, browser, step) => {
  const verdict = judge(facts);
  expect([verdict.desktop.state, verdict.browser.state]).toEqual([desktop, browser]);
  expect(verdict.nextStep?.text).toEqual(step && expect.stringContaining(step));
});

it.each<[Partial<Case['settings']>, Case['hosting'], string, string]>([
  [{}, { state: 'stopped' }, 'no', 'Start'],
  [{}, { state: 'running', isStalled: true }, 'no', 'publish'],
  [{ gatewayOnly: true }, undefined, 'no', 'gateway-only'],
  [{ network: 'local' }, undefined, 'local', 'Join'],
])('no evidence outweighs %o %o', (changes, hosting, state, step) => {
  const settings = { network: 'public', gatewayOnly: false, publicHost: '', engine: 'embedded', ...changes } as const;
  expect(judge({ dialledIn, webSocket }, { settings, hosting })).toMatchObject({
    desktop: { state },
    browser: { state },
    nextStep: { text: expect.stringContaining(step) },
  });
});

it.each<[Partial<Case>, string, string]>([
  [{ isResident: false }, 'no', 'keep this running'],
  [{ hosting: undefined, seeding: { state: 'waiting', isServed: false } }, 'no', 'bring it online'],
  [{ hosting: undefined, seeding: { state: 'full', isServed: true } }, 'partly', 'more room'],
])('an open port is not enough with %o', (given, state, step) => {
  expect(judge({ dialledIn, webSocket }, given)).toMatchObject({
    desktop: { state },
    browser: { state },
    nextStep: { text: expect.stringContaining(step) },
  });
});
