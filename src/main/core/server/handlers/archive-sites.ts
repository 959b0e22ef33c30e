import { completeFromArchive, type CompletionParts } from '../../library/complete-from-archive';
import type { Sites } from '../../sites/site';
import type { HandlersOf } from '../sessions';

export function archiveSiteHandlers(parts: CompletionParts & { sites: Sites }): HandlersOf<'archiveSites'> {
  const { sites, webSites } = parts;
  return {
    'archiveSites.list': (ref) => webSites.archivesOf(ref),
    'archiveSites.search': (search) => webSites.archive(sites.of(search).id).search(search),
    'archiveSites.complete': ({ archive, ...ref }) => completeFromArchive(parts, ref, archive),
  };
}
