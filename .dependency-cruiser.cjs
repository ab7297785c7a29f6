// Imports run one way. Each of these may import only those before it.
const layers = ['communicate', 'poison-pill', 'election', 'renaming', 'leadership', 'simulator'];
const protocol = layers.slice(0, -1);

const source = (...names) => `^packages/(${names.join('|')})/src/`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    ...protocol.map((layer, index) =>
      forbid(
        `${layer}-knows-only-what-is-below`,
        { path: source(layer) },
        { path: '^packages/', pathNot: source(...layers.slice(0, index + 1)) },
      ),
    ),
    forbid(
      'transports-and-storage-know-only-communicate',
      { path: source('transports', 'storage') },
      { path: '^packages/', pathNot: source('communicate', '$1') },
    ),
    forbid(
      'tabs-and-react-sit-on-leadership',
      { path: source('tabs', 'react') },
      { path: '^packages/', pathNot: source(...protocol, 'transports', 'storage', '$1') },
    ),
    forbid(
      'the-simulator-knows-no-host',
      { path: source('simulator') },
      { path: '^packages/', pathNot: source(...layers) },
    ),
    forbid('the-protocol-does-no-io', { path: source(...protocol) }, { dependencyTypes: ['core'] }),
    forbid('packages-know-no-app', { path: '^packages/' }, { path: '^apps/' }),
    forbid('source-knows-no-test', {}, { path: ['^test/', '^(packages|apps)/[^/]+/test/'] }),
    // Types may refer to each other, since they are gone at run time.
    forbid('no-cycles', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
    forbid('every-import-resolves', {}, { couldNotResolve: true }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default', 'types'] },
  },
};
