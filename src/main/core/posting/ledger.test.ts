import { expect, it, onTestFinished } from 'vitest';
import type { ApiEvent } from '#shared/api/events';
import { EMPTY_DRAFT } from '#shared/model/draft';
import { Emitter } from '#common/async/emitter';
import type { OutboxItem } from '../store/outbox';
import { openStore } from '../store/store';
import { OutboxLedger } from './ledger';

it('on a full disk ends an attempt, and starts none', () => {
  const { db, outbox } = openStore(':memory:');
  onTestFinished(() => db.close());
  const events = new Emitter<ApiEvent>();
  const ledger = new OutboxLedger(outbox, events);
  const newItem = (key: string, text: string): OutboxItem => ({
    entry: {
      key,
      target: { site: '5chan', board: 'tea' },
      action: { kind: 'post', draft: { ...EMPTY_DRAFT, text } },
      status: { state: 'sending' },
    },
    maybeDelivered: false,
  });
  const item = newItem('first', 'Words');
  ledger.setStatus(item, { state: 'sending' });
  const announced: ApiEvent[] = [];
  events.listen((event) => announced.push(event));

  db.get('PRAGMA max_page_count = 1');
  const long = 'x'.repeat(100_000);
  expect(() => ledger.setStatus(newItem('second', long), { state: 'sending' })).toThrow('the disk is full');
  ledger.setStatus(item, { state: 'unsent', reason: long });
  expect(announced).toMatchObject([{ entry: { key: 'first', status: { state: 'unsent' } } }]);
  expect(ledger.visible()).toMatchObject([{ key: 'first', status: { state: 'unsent' } }]);
  expect(outbox.all()).toMatchObject([{ entry: { status: { state: 'sending' } } }]);
});
