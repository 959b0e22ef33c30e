import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import type { ApiClient } from '#shared/api/client';
import { IDENTITY_PATH } from '#shared/api/routes';
import { counted } from '#shared/model/counted';
import type { IdentityView, ImportedIdentity } from '#shared/model/directory';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { print, type OutputOptions } from '../output';
import { withCore } from '../session';
import { readLocalFile, transfer } from '../upload-file';

const format = ({ name, address, current }: IdentityView): string => `${current ? '*' : ' '} ${address}  ${name}`;

/** Finds an identity by name, or the current identity if no name is given. */
async function find(api: ApiClient, given: string | undefined): Promise<IdentityView> {
  const all = await api.call('identities.list', {});
  const [found, another] = all.filter(({ name, address, current }) =>
    given === undefined ? current : given === name || given === address,
  );
  if (found && !another) return found;
  throw new FiveleafError(
    'bad-input',
    found ? `Several identities are called “${given}”. Give the address.` : `There is no identity “${given}”.`,
  );
}

function list(options: OutputOptions): Promise<void> {
  return withCore(async ({ api }) => {
    const identities = await api.call('identities.list', {});
    print(options, { identities }, () => identities.map(format).join('\n'));
  });
}

function create(name: string, options: OutputOptions): Promise<void> {
  return withCore(async ({ api }) => {
    const identity = await api.call('identities.create', { name });
    print(options, identity, () => format(identity));
  });
}

function use(given: string, options: OutputOptions): Promise<void> {
  return withCore(async ({ api }) => {
    const identity = { ...(await find(api, given)), current: true };
    await api.call('identities.use', { id: identity.id });
    print(options, identity, () => format(identity));
  });
}

function exportIdentity(given: string | undefined, options: OutputOptions & { out: string }): Promise<void> {
  return withCore(async ({ api, contact }) => {
    const { href } = await api.call('identities.offerExport', { id: (await find(api, given)).id });
    const text = await (await transfer(contact, href)).text();
    // Never overwrite a file, which may be the only copy of another key.
    await writeFile(options.out, text, { mode: 0o600, flag: 'wx' }).catch((error: unknown) => {
      throw new FiveleafError('refused', `Cannot write ${options.out}: ${messageOf(error)}.`);
    });
    print(options, { path: options.out }, () => `Wrote ${options.out}. It holds the private key, unencrypted.`);
  });
}

async function importIdentity(file: string, options: OutputOptions): Promise<void> {
  const { bytes } = await readLocalFile(file, LIMITS.accountBytes);
  await withCore(async ({ contact }) => {
    const identity = (await (await transfer(contact, IDENTITY_PATH, bytes)).json()) as ImportedIdentity;
    const brought = `${counted(identity.subscriptions, 'subscription')} and ${counted(identity.ownPosts, 'post')}`;
    print(options, identity, () => `You now post as “${identity.name}”, which came with ${brought}.`);
  });
}

export function addIdentity(identity: Command): void {
  identity.command('list').description('list your identities; * marks the one that posts').action(list);
  identity.command('create').description('make a new identity').argument('<name>').action(create);
  identity
    .command('use')
    .description('post as another identity')
    .argument('<identity>', 'its name or address')
    .action(use);
  identity
    .command('export')
    .description('write an identity to a new file')
    .argument('[identity]')
    .requiredOption('--out <path>')
    .action(exportIdentity);
  identity
    .command('import')
    .description('import such a file, or the official client’s account backup')
    .argument('<path>')
    .action(importIdentity);
}
