import { openContainer } from '../../src/main/core/media/formats/open-container';
import { displayed } from '../support/media/displayed';
import { SECRET } from '../support/media/files';
import { CLEANED_FORMATS, noise, withIdentifiers } from '../support/media/made-pictures';
import { builtInProfile, MAKER, PROFILE_KINDS, tellingProfile } from '../support/media/profiles';
import { exifToolReport, LACKS_FILE_TOOLS, makeFile, NO_FILE_TOOLS, runTool } from '../support/media/tools';
import { expect, test } from '../support/ui';

const SPACES = { p3: 'sRGB', staged: 'sRGB', grey: 'gray', cmyk: 'cmyk' };
const FORMATS = { p3: CLEANED_FORMATS, staged: CLEANED_FORMATS, grey: ['jpg', 'png'], cmyk: ['jpg'] } as const;
const PLANTED = ['ProfileDescription', 'ProfileDescriptionML', 'ProfileCopyright', 'DeviceModel', 'ProfileCreator'];

for (const kind of PROFILE_KINDS) {
  for (const format of FORMATS[kind]) {
    test(`a ${kind} profile in a ${format} file keeps its colours and names nobody`, async ({ page }) => {
      test.skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS);
      const name = `picture.${format}`;
      const bare = await makeFile('convert', ['in.png', '-colorspace', SPACES[kind], '-strip', name], {
        'in.png': await noise(),
      });
      const file = await withIdentifiers(bare, format, await tellingProfile(kind));
      const clean = (await openContainer(file)).strip!();

      await test.step('ExifTool finds a profile, and nothing that was planted in it', async () => {
        const before = await exifToolReport(file);
        for (const tag of PLANTED) expect(before).toMatch(new RegExp(`${tag} +: .*${MAKER}`));
        const after = await exifToolReport(clean);
        expect(after).toMatch(/ProfileDescription +: Colour profile/);
        expect(after).not.toMatch(new RegExp(`${MAKER}|2019:|MakeAndModel|Warning`));
        const profile = await runTool('exiftool', ['-b', '-ICC_Profile', name], { [name]: clean });
        // Only the letters of the description and the codes of the format are left to read.
        expect(profile.toString('latin1').replaceAll('\0', '')).not.toContain(SECRET.slice(0, 3));
      });

      await test.step('Little CMS converts it to the same colours', async () => {
        const srgb = await builtInProfile('srgb');
        const convert = (picture: Buffer): Promise<Buffer> =>
          runTool('convert', [name, '-profile', 'srgb.icc', '-depth', '16', 'rgb:-'], {
            [name]: picture,
            'srgb.icc': srgb,
          });
        const converted = await convert(clean);
        expect([converted.equals(await convert(file)), converted.equals(await convert(bare))]).toEqual([true, false]);
      });

      await test.step('Chromium applies it as before, which in a GIF is not at all', async () => {
        const paint = async (picture: Buffer): Promise<Buffer> => (await displayed(page, picture))!.pixels;
        const painted = await paint(clean);
        expect([painted.equals(await paint(file)), painted.equals(await paint(bare))]).toEqual([
          true,
          format === 'gif',
        ]);
      });
    });
  }
}
