import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, test as base } from './node';
import { startRpcServer, type RpcServer } from './rpc-server';

export interface RpcNode extends RpcServer {
  /** Starts the node again after `stop`, on the same port and folder. */
  resume(): Promise<void>;
}

/** `rpcNode` is a running PKC RPC node. Any name that ends in `.bso` resolves there to what `names` has for it. */
export const test = base.extend<{ rpcNode: RpcNode; names: Map<string, string> }>({
  names: async ({}, provide) => provide(new Map()),
  rpcNode: async ({ names }, provide) => {
    const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-rpc-'));
    const resolve = async ({ name }: { name: string }) =>
      names.has(name) ? { publicKey: names.get(name)! } : undefined;
    const nameResolvers = [{ key: 'test', provider: 'test', canResolve: () => true, resolve }];
    let running: RpcServer | undefined;
    const stop = async () => {
      const server = running;
      running = undefined;
      await server?.stop();
    };
    const start = async (port?: number) => ({
      ...(running = await startRpcServer(folder, port, { nameResolvers, publishInterval: 500 })),
      stop,
    });
    const node: RpcNode = { ...(await start()), resume: async () => void Object.assign(node, await start(node.port)) };
    await provide(node);
    await stop();
    rmSync(folder, { recursive: true, force: true });
  },
});

export { expect };
