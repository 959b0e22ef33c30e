import type { Services } from './services';
import type { Handlers } from './server/sessions';
import { libraryHandlers } from './server/handlers/library';
import { archiveSiteHandlers } from './server/handlers/archive-sites';
import { backupHandlers } from './server/handlers/backup';
import { boardHandlers } from './server/handlers/boards';
import { filterHandlers } from './server/handlers/filters';
import { hostedBoardHandlers } from './server/handlers/hosting';
import { identityHandlers } from './server/handlers/identities';
import { managerHandlers } from './server/handlers/manager';
import { mediaHandlers } from './server/handlers/media';
import { moderationHandlers } from './server/handlers/moderation';
import { newsHandlers } from './server/handlers/news';
import { formHandlers } from './server/handlers/form';
import { nodeHandlers } from './server/handlers/node';
import { placeHandlers } from './server/handlers/places';
import { playerHandlers } from './server/handlers/player';
import { postingHandlers } from './server/handlers/posting';
import { readingHandlers } from './server/handlers/reading';
import { siteHandlers } from './server/handlers/sites';

export function createHandlers(services: Services): Handlers {
  return {
    ...nodeHandlers(services),
    ...boardHandlers(services),
    ...readingHandlers(services),
    ...placeHandlers(services),
    ...newsHandlers(services),
    ...filterHandlers(services),
    ...siteHandlers(services),
    ...archiveSiteHandlers(services),
    ...postingHandlers(services),
    ...formHandlers(services),
    ...mediaHandlers(services),
    ...playerHandlers(services),
    ...libraryHandlers(services),
    ...hostedBoardHandlers(services),
    ...moderationHandlers(services),
    ...identityHandlers(services),
    ...backupHandlers(services),
    ...managerHandlers(services),
  };
}
