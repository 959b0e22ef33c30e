import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { formatBytes } from '#shared/model/limits';
import { exportThread } from '../src/main/core/library/export';
import { importThreads } from '../src/main/core/library/import';
import { madeUpPost, noisyPicture, refOf, TestLibrary, withPicture } from '../e2e/support/unit/library';
import { identifyMedia } from '../src/main/core/media/formats/identify';
import { mediaIdOf } from '../src/main/core/store/media-index';
import { report } from './measure';

// The peak memory of exporting and importing a zip, each in a process of its own, at two sizes of media.

const PICTURES = { few: 40, many: 200 };
const [step, folder = '', zip = ''] = process.argv.slice(2);

function peakOf(...args: string[]): number {
  return Number(execFileSync(process.execPath, [fileURLToPath(import.meta.url), ...args], { encoding: 'utf8' }));
}

async function measure(pictures: number): Promise<{ media: number; export: number; import: number }> {
  const [from, to] = [new TestLibrary(), new TestLibrary()];
  try {
    const urls = Array.from({ length: pictures }, (_, index) => `https://files.test/${index}.png`);
    from.store.saved.add(
      from.read(
        madeUpPost(1, 'Pictures'),
        urls.map((url, index) => withPicture(index + 2, url)),
      ),
    );
    for (const url of urls) {
      const bytes = await noisyPicture(1000);
      await from.files.add(mediaIdOf(url), bytes, await identifyMedia(bytes));
    }
    const file = path.join(from.folder, 'thread.chan.zip');
    const peaks = { export: peakOf('export', from.folder, file), import: peakOf('import', to.folder, file) };
    if (to.filesOnDisk().length !== 2 * pictures) throw new Error('The import is not whole.');
    return { media: from.store.cache.allBytes(), ...peaks };
  } finally {
    for (const library of [from, to]) library.remove();
  }
}

if (step) {
  const library = new TestLibrary(folder);
  await (step === 'export' ? exportThread(library, refOf('p1'), zip, false) : importThreads(library, zip));
  console.log(process.resourceUsage().maxRSS * 1024);
} else {
  const [few, many] = [await measure(PICTURES.few), await measure(PICTURES.many)];
  for (const each of ['export', 'import'] as const) {
    const figure = [few, many].map((run) => `${formatBytes(run[each])} for ${formatBytes(run.media)}`).join('; ');
    report(
      `Peak memory of an ${each}`,
      figure,
      'under a tenth of the added media more',
      many[each] - few[each] < (many.media - few.media) / 10,
    );
  }
}
