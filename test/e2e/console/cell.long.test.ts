import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../../support/environment.js';
import { scratchFile } from '../../support/scratch.js';
import { CHROMIUM, eventually, openConsole, serve, TEST_OPTIONS } from './browser.js';

describe.skipIf(!CHROMIUM)('the cell on the console (needs chromium)', TEST_OPTIONS, () => {
  it('shows and saves the drawing of a geometry', async () => {
    const source = readFileSync(join(ROOT, 'test/fixtures/post-and-layer.yaml'), 'utf8');
    const narrow = source.replace('maxScanDeg: 70', 'maxScanDeg: 4');
    const server = await serve(['--design', scratchFile('cell.yaml', narrow)]);
    const { page, errors, audit, openTab, save } = await openConsole(server.url);
    await openTab('Cell');
    const image = page.getByRole('img', { name: 'The cell of post-and-layer' });
    // A browser gives no size to an image that is not well-formed.
    await eventually(() => image.evaluate((element) => element.naturalWidth)).toBeGreaterThan(0);
    expect(await save('Save the drawing as SVG')).toMatchObject({
      name: 'cell.svg',
      text: expect.stringContaining('wire 0.22 mm'),
    });
    expect([...(await audit()), ...errors]).toEqual([]);
  });

  it("says that a circuit's values are not dimensions", async () => {
    const { page, openTab } = await openConsole((await serve()).url);
    await openTab('Cell');
    await eventually(() => page.getByRole('region', { name: 'Cell' }).textContent()).toContain('are not dimensions');
  });
});
