import { readFileSync, writeFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import sharp from 'sharp';
import { randomBytes } from 'node:crypto';
import { CID } from 'multiformats/cid';
import * as D from 'multiformats/hashes/digest';
import { hostBoard, readAndReply, test } from './fixtures';
for (const kind of ['half', 'deaf'])
  test('mem ' + kind, async ({ ground, install }) => {
    const { host, board } = await hostBoard(await install(await ground.server(), { fileHost: 'node' }));
    writeFileSync(
      host.home + '/a.png',
      await sharp(randomBytes(2000 * 2000 * 3), { raw: { width: 2000, height: 2000, channels: 3 } })
        .png()
        .toBuffer(),
    );
    await host.json('post', board, 'pic', '--file', host.home + '/a.png');
    const db = new Database(host.home + '/ipfs/ipfs.sqlite', { readonly: true });
    const cids = (db.prepare('select hash from blocks where length(data) > 100000').pluck().all() as string[]).map(
      (h) => CID.createV1(0x55, D.decode(Buffer.from(h, 'base64'))).toString(),
    );
    const pid = host.peerPid();
    const rss = () => Math.round(Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) / 1024);
    const reader = await (await install((await ground.home()).laptop)).serve();
    const out = [rss()];
    const p = (await ground.server()).spawn([
      process.execPath,
      'e2e/reach/zz-flood.ts',
      kind,
      await host.address(),
      ...cids,
    ]);
    let closed = 0;
    p.stdout.on('data', (d) => (closed += String(d).split('closed').length - 1));
    p.stderr.pipe(process.stdout);
    for (let i = 0; i < 16; i++) {
      await new Promise((r) => setTimeout(r, 5000));
      out.push(rss());
      if (i === 3) {
        const t = Date.now();
        await readAndReply(reader, board);
        console.log(kind, 'posted in', Date.now() - t);
      }
    }
    console.log(kind, cids.length, out.join(' '), 'closed', closed);
  });
