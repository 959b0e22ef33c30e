import { messageOf } from '#shared/model/errors';
import type { JournalEntry, ManagerAction, ManagerLogLine } from '#shared/model/manager';
import { appendToJournal } from '#common/manager-files/journal';
import { isMissing } from '#common/disk/json-file';
import { nowInSeconds } from '#common/async/deadlines';

/** Scripts look for these exact lines, which 5chan's own board manager logs too. */
function describe({ kind, rule, postId }: ManagerAction): string {
  if (kind === 'unarchive') return `unarchiving thread ${postId} (room again)`;
  if (rule === 'capacity' && kind === 'purge') return `purging thread ${postId} (capacity)`;
  if (rule === 'retention') return `purging thread ${postId}`;
  if (rule === 'purgeDeleted') return `purging author-deleted comment ${postId}`;
  return `archiving thread ${postId} (${rule === 'capacity' ? 'capacity' : 'bump limit'})`;
}

/** Tells what a board's manager does: to the log, and to the journal that the owner's pane shows. */
export class Reporter {
  readonly #address: string;
  readonly #journal: string;
  readonly #write: (line: ManagerLogLine) => void;

  constructor(address: string, journal: string, write: (line: ManagerLogLine) => void) {
    this.#address = address;
    this.#journal = journal;
    this.#write = write;
  }

  log(level: ManagerLogLine['level'], text: string): void {
    this.#write({ level, text });
  }

  action(action: ManagerAction, failure?: string): void {
    if (failure === undefined) this.log('info', describe(action));
    else this.log('error', `[board ${this.#address}] could not ${action.kind} ${action.postId}: ${failure}`);
    this.#append({ at: nowInSeconds(), action, failure });
  }

  notice(notice: string): void {
    this.log('error', `[board ${this.#address}] ${notice}`);
    this.#append({ at: nowInSeconds(), notice });
  }

  #append(entry: JournalEntry): void {
    try {
      appendToJournal(this.#journal, entry);
    } catch (error) {
      if (!isMissing(error)) this.log('error', `Cannot write ${this.#journal}: ${messageOf(error)}`);
    }
  }
}
