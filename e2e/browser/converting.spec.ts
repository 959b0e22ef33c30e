import { phoneHeic } from '../support/media/camera-files';
import { LACKS_FILE_TOOLS, makeFile, NO_FILE_TOOLS } from '../support/media/tools';
import { button, composer, expect, expectPicture, pickFile, post, test, write } from '../support/ui';

test.skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS);

test('the form warns of HEVC, and says what it has converted, also after a reload', async ({ newNode, open }) => {
  const node = await newNode().serve();
  const page = await open(node, await node.createBoard());
  await write(page, 'From my phone');
  const buffer = await makeFile('ffmpeg', ['-f', 'lavfi', '-i', 'testsrc=64x64:5:d=1', '-c:v', 'libx265', 'a.mov']);
  await pickFile(page, { name: 'IMG_0001.MOV', mimeType: 'video/quicktime', buffer });
  await expect(composer(page)).toContainText('This video is coded as HEVC');
  await button(page, 'Remove the file').click();

  // Windows knows no type for a HEIC.
  await pickFile(page, { name: 'IMG_0002.HEIC', mimeType: '', buffer: await phoneHeic() });
  const notice = /IMG_0002\.jpg.*Converted: from HEIC \(64×96, \d+ K?B\) to JPEG \(64×96, \d+ K?B\)\./;
  await expect(composer(page)).toContainText(notice);
  await expect(composer(page)).not.toContainText('HEVC');
  await page.reload();
  await expect(composer(page)).toContainText(notice);
  await button(page, 'Post thread').click();
  await expectPicture(post(page, 1).locator('img'), 64);
});
