import type { ManagerAction } from '#shared/model/manager';
import type { Emitter } from '#common/async/emitter';
import type { Room } from '../pkc';
import type { ConnectionOptions } from '../rpc/connection';
import type { ThreadFacts } from './facts';
import type { LibraryLink } from './library-link';

/** A board that we own, whether it runs in this process or on a PKC RPC node. */
export interface BoardPort {
  /** The board's current address, which its owner can change. */
  readonly address: string;
  /** Present if the address is a name. */
  readonly boardKey?: string;
  /** Whether `threads` lags behind the board, and cannot find by itself the threads that it does not list. */
  readonly isRemote: boolean;
  /** Whether the board has the feature that refuses archiving. */
  readonly noArchive: boolean;
  /** Whether `threads` still has the order from before `setBumpLimit`. */
  readonly isOrderPending: boolean;
  /** Fires when `threads` may have changed. */
  readonly changes: Emitter<void>;
  /** Aborts, with the cause, when the port is of no more use. */
  readonly lost: AbortSignal;

  /**
   * `known` are the ids of threads that the board had earlier. With `previewed`, a board that is hosted here is ranked as
   * it would be under that bump limit.
   */
  threads(known: readonly string[], previewed?: { limit: number | undefined }): Promise<ThreadFacts[]>;
  /** Writes the limit into the board's bump order, and returns whether the board has it now. */
  setBumpLimit(limit: number | undefined): Promise<boolean>;
  /** Tells a board that is hosted here what the rules leave room for, so that its brakes can protect threads. */
  setRoom?(room: Room): void;
  /**
   * On a board that is hosted here: whether staff or authors have taken posts down since `settle` was last called. It
   * outlasts a restart. Call it before `threads`.
   */
  takedowns?(): { areUnsettled: boolean; settle(): void };
  /** The fields that the board's owner can edit. */
  fields(): Record<string, unknown>;
  edit(fields: Record<string, unknown>): Promise<void>;
  /** Returns whether the role had to be given. */
  ensureModerator(address: string): Promise<boolean>;
  revokeRole(address: string): Promise<void>;
  /** Resolves only once the board has accepted the action, or turns out to have no need of it. */
  moderate(action: ManagerAction, privateKey: string): Promise<void>;
  close(): Promise<void>;
}

export interface NodeChoice extends ConnectionOptions {
  /** Fails at once if the node does not host the board, rather than looking for it on the network. */
  mustOwn?: boolean;
  /** The board's key, if it is known: the node may have the board under another name by now. */
  boardKey?: string;
}

export interface Boards {
  readonly library: LibraryLink;
  isHostedHere(address: string): boolean;
  /** Opens the board here if it is hosted here, and otherwise on the node. */
  open(address: string, node: NodeChoice): Promise<BoardPort>;
}
