import { KUBO, test } from '../support/kubo';
import { fetchOverSlowLink } from '../support/slow-peers';

test.describe.configure({ timeout: 300_000 });

const ON_KUBO = { engine: 'kubo', kuboPath: KUBO } as const;

test('Kubo gets a picture whose blocks each take over 30 seconds', { tag: '@long' }, async ({ newNode }) => {
  await fetchOverSlowLink(await newNode().serve(), await newNode().serve(), ON_KUBO);
});

test('Kubo sends a picture whose blocks each take over 30 seconds', { tag: '@long' }, async ({ newNode }) => {
  await fetchOverSlowLink(await (await newNode().serve()).set(ON_KUBO), await newNode().serve());
});
