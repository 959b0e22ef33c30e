import type { Stream } from '@libp2p/interface';
import { multiaddr } from '@multiformats/multiaddr';
import { expect, it, vi } from 'vitest';
import { LIMITS } from '#shared/model/limits';
import { AddressBudget } from './address-budget';

const { bufferedBytesPerAddress: BYTES, bytesPerAddressPerSecond: RATE, streamsPerAddress: STREAMS } = LIMITS;

function connection(ip: string, streams: number, bytesEach = 0) {
  const stream = { readBufferLength: 0, writeBufferLength: bytesEach } as Stream;
  return { remoteAddr: multiaddr(`/ip4/${ip}/tcp/1`), streams: Array<Stream>(streams).fill(stream), abort: vi.fn() };
}

it('reads a burst at once, and holds the same address back after it', () => {
  const budget = new AddressBudget();
  expect(budget.charge('11.0.0.2', BYTES - 1)).toBeLessThan(0);
  expect(budget.charge('11.0.0.2', 600 * RATE)).toBeGreaterThan(500_000);
  expect([budget.charge('11.0.0.3', RATE), budget.charge('127.0.0.1', 10 * BYTES)].every((ms) => ms <= 0)).toBe(true);
});

it('closes only the heaviest connections of an address that is over its share', () => {
  const connections = [
    connection('11.0.0.2', STREAMS / 2 + 1),
    connection('11.0.0.2', STREAMS / 2),
    connection('11.0.0.3', 1, BYTES),
    connection('11.0.0.3', 2, 10),
    connection('11.0.0.4', STREAMS, BYTES / STREAMS),
    connection('127.0.0.1', 2 * STREAMS, BYTES),
  ];
  new AddressBudget().enforce(connections);
  expect(connections.map(({ abort }) => abort.mock.calls.length)).toEqual([1, 0, 1, 0, 0, 0]);
});
