import { mergeTests } from '@playwright/test';
import { KUBO, test as withKubo } from '../support/kubo';
import { postAsRoomRunsOut } from '../support/room-running-out';
import { test as withDisks } from '../support/small-disk';

const test = mergeTests(withKubo, withDisks);

test(
  'a host on Kubo says that its disk is full, and goes on once there is room',
  { tag: '@long' },
  async ({ newNode, smallDisk }) => {
    test.setTimeout(600_000);
    const host = newNode();
    const disk = smallDisk(host);
    await (await host.serve()).set({ engine: 'kubo', kuboPath: KUBO });
    await postAsRoomRunsOut(host, disk, newNode());
  },
);
