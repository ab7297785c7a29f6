// Imports run one way. Each of these may import only those before it.
const protocol = [
  'xstate-adapter',
  'communicate',
  'replica',
  'processor',
  'poison-pill',
  'election',
  'renaming',
  'checkpoint',
  'leadership',
  'cluster-actors',
];

const source = (...names) => `^packages/(${names.join('|')})/src/`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    ...protocol.map((layer, index) =>
      forbid(
        `${layer}-knows-only-what-is-below`,
        { path: source(layer) },
        { path: '^packages/', pathNot: source(...protocol.slice(0, index + 1)) },
      ),
    ),
    forbid(
      'transports-and-storage-know-no-protocol',
      { path: source('transports', 'storage') },
      { path: '^packages/', pathNot: source('xstate-adapter', 'communicate', 'replica', 'event-loop', '$1') },
    ),
    forbid(
      'tabs-and-react-sit-on-leadership',
      { path: source('tabs', 'react') },
      { path: '^packages/', pathNot: [source(...protocol, '$1'), `${source('databases')}rows.ts`] },
    ),
    forbid(
      'databases-sit-on-leadership',
      { path: source('databases') },
      { path: '^packages/', pathNot: source(...protocol, 'event-loop', '$1') },
    ),
    forbid(
      'the-checkers-know-no-host',
      { path: source('simulator', 'test-paths') },
      { path: '^packages/', pathNot: source(...protocol, '$1') },
    ),
    forbid('the-protocol-does-no-io', { path: source(...protocol) }, { dependencyTypes: ['core'] }),
    forbid('packages-know-no-app', { path: '^packages/' }, { path: '^apps/' }),
    forbid('source-knows-no-test', {}, { path: ['^test/', '^(packages|apps)/[^/]+/test/', '^packages/test-support/'] }),
    forbid('no-cycles', {}, { circular: true }),
    forbid('every-import-resolves', {}, { couldNotResolve: true }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default', 'types'] },
  },
};
