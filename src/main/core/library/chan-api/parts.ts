import type { Filters } from '../../reading/filters/filters';
import type { MediaFiles } from '../../media/media-files';
import type { Log } from '#common/disk/log';
import type { Store } from '../../store/store';

/** All that the API is given. With no site and no loader, it cannot fetch anything. */
export interface ApiParts {
  store: Store;
  files: MediaFiles;
  filters: Filters;
  log: Log;
}
