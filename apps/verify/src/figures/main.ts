// Measures the paper's claims in the simulator, and redraws the tables and plots of docs/paper.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { atSixtyFour, figures } from './claims';
import { isWanted } from './flags';
import { plot } from './plot';
import { cell, numbersOf, table } from './table';

const PAGE = 'docs/paper.md';

function fill(name: string, content: string): void {
  const [open, close] = [`<!-- figure: ${name} -->`, '<!-- end -->'];
  const page = readFileSync(PAGE, 'utf8');
  const start = page.indexOf(open);
  if (start < 0) throw new Error(`${PAGE} lacks the marker ${open}`);
  writeFileSync(PAGE, `${page.slice(0, start)}${open}\n${content}\n${page.slice(page.indexOf(close, start))}`);
}

if (isWanted('sixty-four'))
  fill('sixty-four', table([['k = n = 64', 'mean'], ...atSixtyFour().map(([what, value]) => [what, cell(value)])]));
for (const figure of figures.filter(({ name }) => isWanted(name))) {
  const file = `figures/${figure.name}`;
  writeFileSync(`docs/${file}.svg`, plot(figure));
  writeFileSync(`docs/${file}.tsv`, numbersOf(figure));
  fill(figure.name, `[![${figure.y} against ${figure.x}](${file}.svg)](${file}.tsv)`);
}
console.error(`Redrew ${PAGE} in ${Math.round(process.cpuUsage().user / 1e6)} s of CPU.`);
