/** A folder imports only from the rows above its own, and from the folders before it in its row. */
const layers = [
  ['errors'],
  ['math'],
  ['compute'],
  ['core'],
  ['text', 'formats', 'transform'],
  ['columnar', 'sequence'],
  ['evaluate', 'learn'],
  ['explain', 'store', 'interop'],
  ['workflow', 'report'],
  ['node'],
  ['enclave', 'distributed'],
  ['cli'],
].flat();

const nodeOnly = '^src/(node|enclave|distributed|cli)/';

module.exports = {
  forbidden: [
    ...layers.slice(0, -1).map((folder, position) => ({
      name: `${folder}-imports-downwards`,
      severity: 'error',
      from: { path: `^src/${folder}/` },
      to: { path: `^src/((${layers.slice(position + 1).join('|')})/|index)` },
    })),
    {
      name: 'portable-code-imports-no-node',
      severity: 'error',
      from: { path: '^src/', pathNot: nodeOnly },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'portable-entry-stays-portable',
      severity: 'error',
      from: { path: '^src/index' },
      to: { path: nodeOnly },
    },
    {
      name: 'math-has-no-dependency',
      severity: 'error',
      from: { path: '^src/(math|errors)/' },
      to: { path: 'node_modules' },
    },
    {
      name: 'no-cycle-at-run-time',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only', 'dynamic-import'] } },
    },
  ],
  options: { doNotFollow: { path: 'node_modules|^dist' }, tsPreCompilationDeps: true },
};
