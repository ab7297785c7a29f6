import { readFileSync } from 'node:fs';
import type { AnyStateMachine } from 'xstate';
import * as exported from '../../src/machines';
import { toCallGraph, toMermaid } from './describe';

export const root = new URL('../../../../', import.meta.url);
export const machines: AnyStateMachine[] = Object.values(exported).sort((a, b) => a.id.localeCompare(b.id, 'en'));

const fenced = (diagram: string): string => `\`\`\`mermaid\n${diagram}\n\`\`\``;

const statechartsPage = (): string =>
  [
    '# Statecharts',
    '`npm run statecharts` draws this page from the machines. [Architecture](architecture.md) says how they fit together.',
    "The package also has each machine as JSON for Stately's editor, at `xstate-elect/statecharts/NAME.json`. In a clone, `npm run build` writes them to `statecharts/`.",
    ...machines.flatMap((machine) => [`## ${machine.id}`, fenced(toMermaid(machine))]),
  ].join('\n\n');

/** Every page that is made from the machines, by its path in the repository. */
export function generated(): Map<string, string> {
  const architecture = readFileSync(new URL('docs/architecture.md', root), 'utf8');
  return new Map([
    ['docs/statecharts.md', `${statechartsPage()}\n`],
    ['docs/architecture.md', architecture.replace(/```mermaid\n[^`]*```/, fenced(toCallGraph(machines)))],
  ]);
}
