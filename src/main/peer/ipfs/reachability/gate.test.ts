import { Socket } from 'node:net';
import { expect, it, onTestFinished, vi } from 'vitest';
import { LIMITS } from '#shared/model/limits';
import { addressGroup, Gate } from './gate';

// These sockets only carry an address. None of them is connected.

function visit(gate: Gate, ip: string, isEstablished = true): Socket {
  const socket = Object.defineProperties(new Socket(), { remoteAddress: { value: ip }, remotePort: { value: 1 } });
  const admitted = gate.admit(socket);
  if (isEstablished) admitted?.establish();
  return socket;
}

const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));
const open = (sockets: Socket[]) => sockets.filter(({ destroyed }) => !destroyed);

it('counts an IPv6 /64 as one address, however it is written', () => {
  expect(['2a0f:1::5', '2a0f:1:0:0:a:b:c:d', '2a0f:1::a:b:c:d'].map(addressGroup)).toEqual(
    times(3, () => '2a0f:1:0:0'),
  );
  expect(addressGroup('2a0f:1::1:a:b:c:d')).toBe('2a0f:1:0:1');
});

it('closes an address’s unfinished connections before its finished ones, and never the newcomer', () => {
  const gate = new Gate();
  const poster = visit(gate, '2a0f:1::1');
  const idle = times(200, (index) => visit(gate, `2a0f:1::${index + 2}`, false));
  expect(open([poster, ...idle])).toEqual([poster, ...idle.slice(1 - LIMITS.connectionsPerAddress)]);
});

it('makes room, when it is full, at the cost of the address that has most', () => {
  const gate = new Gate();
  const single = times(LIMITS.inboundConnections - 3, (index) => visit(gate, `11.0.${index >> 8}.${index & 255}`));
  const greedy = times(3, () => visit(gate, '11.9.9.9'));
  const newcomers = times(2, (index) => visit(gate, `11.8.8.${index}`, false));
  expect([open(single).length, open(greedy).length, open(newcomers).length]).toEqual([single.length, 1, 2]);
  visit(gate, '11.7.7.7');
  expect([open(single).length, open(newcomers).length]).toEqual([single.length, 1]);
});

it('closes a connection whose handshake is late, and limits loopback only in all', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const gate = new Gate();
  const [local, slow] = [times(50, () => visit(gate, '127.0.0.1')), visit(gate, '11.0.0.2', false)];
  vi.advanceTimersByTime(LIMITS.handshakeSeconds * 1000);
  expect(open([...local, slow])).toEqual(local);
});
