import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const root = join(import.meta.dirname, '../..');

const inFolder = (folder) => readdirSync(join(root, folder)).map((name) => `${folder}/${name}`);

export const pages = [
  'README.md',
  ...inFolder('docs').filter((path) => path.endsWith('.md')),
  ...['packages', 'apps', 'examples'].flatMap(inFolder).map((folder) => `${folder}/README.md`),
];

export const read = (page) => readFileSync(join(root, page), 'utf8');

/** The TypeScript blocks of a page. One marked `no-run` needs other machines or a browser, and is only compiled. */
export const blocksOf = (page) =>
  [...read(page).matchAll(/^```(tsx?)( no-run)?\n(.*?)^```$/gms)].map(([, language, noRun, code], index) => ({
    file: `${page.replace(/\W/g, '-')}-${index + 1}.${language}`,
    runs: !noRun,
    code,
  }));
