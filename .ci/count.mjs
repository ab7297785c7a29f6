// Adds up the results that .ci/run left in a folder, and exits 1 unless all passed.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The status of each test in a report of vitest. A report that is missing or holds no test is one failure. */
function statusesIn(report) {
  try {
    const tests = JSON.parse(report).testResults.flatMap(({ assertionResults }) => assertionResults);
    return tests.length > 0 ? tests.map(({ status }) => status) : ['failed'];
  } catch {
    return ['failed'];
  }
}

const [folder] = process.argv.slice(2);
const read = (suffix) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(suffix))
    .map((name) => readFileSync(join(folder, name), 'utf8').trim());

const statuses = [...read('.result'), ...read('.json').flatMap(statusesIn)];
// A test that was skipped has not passed.
const failed = statuses.filter((status) => status !== 'passed').length;
console.log(`${statuses.length - failed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
