import { fromRoot } from '../project.ts';
import { writeIcons } from './icons.ts';
import { ARCHITECTURES, type PackContext } from './pack-context.ts';

export async function beforePack({ electronPlatformName, arch }: PackContext): Promise<void> {
  const [wanted, here] = [`${electronPlatformName}-${ARCHITECTURES[arch]}`, `${process.platform}-${process.arch}`];
  if (wanted !== here) {
    throw new Error(`Build for ${wanted} on ${wanted}: the app gets its Node and its sharp from this ${here} system.`);
  }
  await writeIcons(fromRoot('resources/icon.svg'), fromRoot('dist/icons'));
}
