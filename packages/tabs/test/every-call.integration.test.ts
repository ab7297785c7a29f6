import { beforeAll, describe, expect, test } from 'vitest';
import { everyCall } from '../../test-support/every-call';
import { lacks } from '../../test-support/programs';
import { BROWSER, bundle, useBrowser } from './support/site';

describe.skipIf(lacks(BROWSER))('on tabs', () => {
  const serve = useBrowser();
  let script;
  beforeAll(async () => {
    script = await bundle('every-call.ts');
  });

  test.each(everyCall)('%s', async (name, expected) => {
    const tab = await (await serve(script)).open();
    expect(await tab.run((name) => runOnTabs(name), name)).toEqual(expected);
  });
});
