import { readFile } from 'node:fs/promises';
import { FiveleafError } from '#shared/model/errors';
import { identifyMedia } from '../../media/formats/identify';
import type { MediaFiles } from '../../media/media-files';
import type { HandlersOf } from '../sessions';

export function playerHandlers({ files }: { files: MediaFiles }): HandlersOf<'player'> {
  return {
    // The coding is read from the file, since it is only wanted when playing has failed.
    'player.rareCodec': async ({ id }) => {
      const file = files.find(id);
      if (!file) throw new FiveleafError('not-found', 'This file is not stored.');
      return (await identifyMedia(await readFile(files.pathOf(file)))).rareCodec ?? null;
    },
  };
}
