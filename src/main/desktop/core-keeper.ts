import { setTimeout as delay } from 'node:timers/promises';
import { backoffPauses } from '#shared/backoff';
import { messageOf } from '#shared/model/errors';
import type { Contact } from '#common/launch/contact';
import type { CoreConnection } from '#common/launch/core-connection';

type Connection = Pick<CoreConnection, 'contact' | 'closed' | 'release'>;

export interface KeeperOptions<Held extends Connection = Connection> {
  connect(): Promise<Held>;
  onConnected(contact: Contact, connection: Held): void;
  /** Tells the user that the core cannot be kept running. Resolves if the user wants another try. */
  onGivenUp(cause: string): Promise<void>;
  /** The wait before each restart in a row. When they are used up, the keeper gives up. */
  delaysMs?: number[];
  /** A core that has run this long resets the count of restarts. */
  steadyMs?: number;
}

/** Holds a core for as long as the window is open, and starts another when it dies. */
export function keepCore<Held extends Connection>(options: KeeperOptions<Held>): { release(): Promise<void> } {
  const { delaysMs = [0, ...backoffPauses(3, { firstMs: 1_000 })], steadyMs = 60_000 } = options;
  let latest: Promise<Held> | undefined;
  let released = false;

  async function keep(): Promise<void> {
    // No retries until a core has connected once: one that never started is unlikely to do better in a moment.
    let waits: number[] = [];
    let everConnected = false;
    while (!released) {
      let cause = 'Fiveleaf’s core keeps stopping.';
      try {
        latest = options.connect();
        const connection = await latest;
        if (released) return;
        const since = Date.now();
        options.onConnected(connection.contact, connection);
        await connection.closed;
        if (!everConnected || Date.now() - since >= steadyMs) waits = [...delaysMs];
        everConnected = true;
      } catch (error) {
        cause = messageOf(error);
      }
      if (released) return;
      const wait = waits.shift();
      if (wait === undefined) {
        await options.onGivenUp(cause);
        everConnected = false;
      } else await delay(wait);
    }
  }

  async function release(): Promise<void> {
    released = true;
    const connection = await latest?.catch(() => undefined);
    await connection?.release();
  }

  void keep();
  return { release };
}
