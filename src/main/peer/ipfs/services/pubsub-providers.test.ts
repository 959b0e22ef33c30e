import { expect, it, onTestFinished, vi } from 'vitest';
import { LIMITS } from '#shared/model/limits';
import { Services } from '#support/services';
import { MemoryBackend } from '../../../../../e2e/today/ipfs/memory';
import { Provider } from '../../../../../e2e/today/web/provider';
import { Endpoints, NO_ENDPOINTS } from './endpoints';
import { PubsubProviders } from './pubsub-providers';

const TOPIC = 'board';
const REQUEST = Buffer.from('request');
const PATIENTLY = { timeout: 10_000 };

/** A topic that is joined through the first of two providers. The second accepts a subscription on `admit`. */
async function joined() {
  const [network, services, stopping] = [new MemoryBackend(), new Services(), new AbortController()];
  const { promise: admitted, resolve: admit } = Promise.withResolvers<void>();
  const first = await new Provider(network).start(services);
  const second = await new Provider({
    send: (topic, data) => network.send(topic, data),
    subscribe: (topic, hear) => admitted.then(() => network.subscribe(topic, hear)),
  }).start(services);
  vi.useFakeTimers({ toFake: ['performance', 'setTimeout', 'clearTimeout'] });
  onTestFinished(() => void (vi.useRealTimers(), stopping.abort(), services.stop()));

  const heard: string[] = [];
  const endpoints = new Endpoints({ ...NO_ENDPOINTS, pubsubProviders: [first.url, second.url] });
  const providers = new PubsubProviders(endpoints, (_, data) => heard.push(data.toString()), stopping.signal);
  await expect.poll(() => providers.join(TOPIC), PATIENTLY).toBe(true);
  await vi.advanceTimersByTimeAsync(LIMITS.serviceSeconds * 1000);
  return { network, first, second, admit, providers, heard };
}

it('a reply that comes while a silent provider is being replaced is heard, and that provider is left later', async () => {
  const { network, first, second, admit, providers, heard } = await joined();
  await providers.publish(TOPIC, REQUEST);
  await vi.advanceTimersByTimeAsync(LIMITS.serviceSeconds * 1000 + 1);
  expect(providers.join(TOPIC)).toBe(false);
  await network.send(TOPIC, Buffer.from('challenge'));
  await expect.poll(() => heard, PATIENTLY).toEqual(['challenge']);

  admit();
  await expect.poll(() => providers.join(TOPIC), PATIENTLY).toBe(true);
  await vi.advanceTimersByTimeAsync(LIMITS.confirmSeconds * 1000);
  await expect.poll(() => [first.openStreams, second.openStreams], PATIENTLY).toEqual([0, 1]);
  expect(providers.join(TOPIC)).toBe(true);
});

it('a reply to an earlier message is heard after a provider has failed to take a later one', async () => {
  const { network, first, providers, heard } = await joined();
  first.drop = ({ direction }) => {
    if (direction === 'up') throw new Error('The provider breaks the connection.');
    return false;
  };
  await expect(providers.publish(TOPIC, REQUEST)).rejects.toThrow();
  await network.send(TOPIC, Buffer.from('challenge'));
  await expect.poll(() => heard, PATIENTLY).toEqual(['challenge']);
});
