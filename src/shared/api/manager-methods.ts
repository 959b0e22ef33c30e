import { z } from 'zod';
import { overridesSchema, type Overrides } from '../model/lifecycle';
import type { ManagedBoard, ManagerView, ManagerPreview } from '../model/manager';

const board = z.string().min(1).max(255);
const path = z.string().min(1).max(4096);
/** With no `board`, the settings are the defaults of all boards. They replace what was set before. */
const change = z.object({ board: board.optional(), settings: overridesSchema });
/** Names a board that is hosted here, or else on the PKC RPC node at `rpcUrl`. */
const onNode = z.object({ board, rpcUrl: path });

export const MANAGER_PARAMS = {
  'manager.list': z.object({ folder: path.optional() }),
  'manager.defaults': z.object({}),
  'manager.get': z.object({ board }),
  'manager.preview': change,
  'manager.save': change,
  'manager.run': z.object({ folder: path, rpcUrl: path.optional(), sweepSeconds: z.number().min(0).optional() }),
  'manager.readBoard': onNode,
  'manager.editBoard': onNode.extend({ fields: z.record(z.string(), z.unknown()) }),
  'manager.revokeKey': onNode.extend({ privateKey: z.string().max(200) }),
} as const;

export interface ManagerResults {
  /** Every board in a config folder that is being run, by default the app's own. */
  'manager.list': ManagedBoard[];
  'manager.defaults': Overrides;
  'manager.get': ManagerView;
  /** Changes nothing. One entry for each board that the settings would apply to. */
  'manager.preview': ManagerPreview[];
  /** Writes the config file, putting the board under the manager if it was not. Returns once it is in force. */
  'manager.save': null;
  /**
   * Runs a config folder's boards while this connection lasts, and pushes `manager-log` events to it. `rpcUrl` counts
   * if `global.json` names none. Returns once each board has been tried. Fails with `conflict` on a second caller.
   */
  'manager.run': ManagedBoard[];
  /** The board's fields that pkc-js lets its owner edit, `settings` among them. `not-found` if the node lacks it. */
  'manager.readBoard': Record<string, unknown>;
  /** Replaces each of these top-level fields whole. `null` removes one. */
  'manager.editBoard': null;
  /** Takes the moderator role away from a key that the manager used. */
  'manager.revokeKey': null;
}
