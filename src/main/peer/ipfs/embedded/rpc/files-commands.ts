import * as dagPb from '@ipld/dag-pb';
import { decodeUnixFs, parseCid } from '../../block-format';
import { importWrittenFile } from '../../content/import-file';
import type { IpfsStore } from '../../store';
import type { RpcCommands } from '../../rpc-server/call';
import { MAX_FILE_BYTES } from './content-commands';

export function filesCommands({ blocks, files, garbage }: IpfsStore): RpcCommands {
  return {
    async 'files/write'(call) {
      call.allowOnly({ offset: '0' });
      const path = call.arg();
      const options = { create: call.flag('create'), parents: call.flag('parents') };
      const { bytes } = await call.upload(MAX_FILE_BYTES);
      if (!call.flag('truncate') && files.exists(path)) throw new Error('this node only replaces files whole');
      await garbage.protect(async () => {
        const file = await importWrittenFile(bytes, (cid, block) => blocks.put(cid, block));
        files.write(path, { ...file, size: bytes.length }, options);
      });
      return undefined;
    },

    // The copy is one entry, even if it is a folder: no path leads into it.
    'files/cp'(call) {
      const [cid, path] = [parseCid(call.arg(0).replace(/^\/ipfs\//, '')), call.arg(1)];
      const block = cid.code === dagPb.code ? blocks.get(cid) : undefined;
      if (!block) throw new Error(`this node copies only files and folders that it has, and not ${cid.toString()}`);
      if (files.exists(path)) throw new Error('directory already has entry by that name');
      const dagSize = dagPb.decode(block).Links.reduce((sum, { Tsize = 0 }) => sum + Tsize, block.length);
      files.write(path, { cid, dagSize, size: decodeUnixFs(cid, block).fileSize }, { create: true, parents: false });
      return undefined;
    },

    'files/stat'(call) {
      const { cid, size, dagSize, children, type } = files.stat(call.arg());
      return { json: { Hash: cid.toString(), Size: size, CumulativeSize: dagSize, Blocks: children, Type: type } };
    },

    'files/flush': (call) => ({ json: { Cid: files.stat(call.args()[0] ?? '/').cid.toString() } }),

    'files/rm'(call) {
      const force = call.flag('force');
      const recursive = force || call.flag('recursive');
      for (const path of call.args()) if (!force || files.exists(path)) files.remove(path, { recursive });
      return undefined;
    },

    'files/mv'(call) {
      files.move(call.arg(0), call.arg(1));
      return undefined;
    },
  };
}
