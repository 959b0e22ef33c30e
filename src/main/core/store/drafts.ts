import { draftSchema, EMPTY_DRAFT, hasContent, sameButForName, sameDraft, type Draft } from '#shared/model/draft';
import type { Target } from '#shared/model/refs';
import type { Bindings, Database } from './database';

const THIS_TARGET = 'site = @site AND board = @board AND thread = @thread';

function bind({ site, board, thread }: Target): Bindings {
  return { site, board, thread: thread ?? '' };
}

/** One draft for each board's new thread, and one for each thread's reply. */
export class DraftStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  get(target: Target): Draft {
    const row = this.#db.get<{ draft: string }>(`SELECT draft FROM drafts WHERE ${THIS_TARGET}`, bind(target));
    return row ? draftSchema.parse(JSON.parse(row.draft)) : EMPTY_DRAFT;
  }

  /** The drafts that hold more than a name, newest first. */
  list(): { target: Target; draft: Draft; updatedAt: number }[] {
    return this.#db
      .all<Required<Target> & { draft: string; updatedAt: number }>(
        'SELECT site, board, thread, draft, updated_at AS updatedAt FROM drafts ORDER BY updated_at DESC, rowid DESC',
      )
      .map(({ site, board, thread, draft, updatedAt }) => ({
        target: { site, board, thread: thread || undefined },
        draft: draftSchema.parse(JSON.parse(draft)),
        updatedAt,
      }))
      .filter(({ draft }) => hasContent(draft));
  }

  save(target: Target, draft: Draft): void {
    if (sameDraft(draft, EMPTY_DRAFT)) {
      this.#db.run(`DELETE FROM drafts WHERE ${THIS_TARGET}`, bind(target));
      return;
    }
    this.#db.run(
      'REPLACE INTO drafts (site, board, thread, draft, updated_at) VALUES (@site, @board, @thread, @draft, unixepoch())',
      { ...bind(target), draft: JSON.stringify(draft) },
    );
  }

  /** Empties the draft that was posted, but not one that has been typed in since. Returns whether it did. */
  clearIfSame(target: Target, posted: Draft): boolean {
    const isSame = sameDraft(this.get(target), posted);
    if (isSame) this.save(target, { ...EMPTY_DRAFT, name: posted.name });
    return isSame;
  }

  /** As `clearIfSame`, for a post that left the form when it was sent: only its own returned text is emptied. */
  clearIfReturned(target: Target, key: string, posted: Draft): boolean {
    const draft = this.get(target);
    const isSame = draft.returnedFrom === key && sameButForName(draft, posted);
    if (isSame) this.save(target, EMPTY_DRAFT);
    return isSame;
  }
}
