// The one way into pkc-js: the linter lets other folders import nothing else from here.
export { startPkc } from './client';
export {
  explainRestoreError,
  unpackBackupFile,
  packBackupFile,
  type BackupHeader,
  type KeptFile,
} from './database/backup-file';
export { boardDatabase } from './database/board-database';
export { boardFile, explainBoardFileError, removeBoardFile, storedBoards } from './database/board-file';
export type * from './hosted-board';
export type * from './stored-types';
export { describePkcError } from './problems';
