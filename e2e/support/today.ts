import { Today } from '../today';
import { expect, test as base } from './node';

/** `today` is the stand-in for today's network: see `e2e/today/README.md`. */
export const test = base.extend<{ today: Awaited<ReturnType<typeof Today.inMemory>> }>({
  today: async ({}, provide) => {
    const today = await Today.inMemory();
    await provide(today);
    await today.stop();
  },
});

export { expect };
export * from '../today';
