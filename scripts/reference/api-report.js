// The declaration of everything that the package exports, and of the types that those mention.
import { readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import ts from 'typescript';

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const isTopLevel = (node) => ts.isSourceFile(node.parent) || ts.isVariableDeclaration(node);

const print = (node) =>
  `${ts.isVariableDeclaration(node) ? 'const ' : ''}${printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())}`
    .replace(/^(export )?(declare )?/, '')
    .replace(/import\("[^"]+"\)\./g, '')
    .replace(/^ +(#private;|private .*)\n/gm, '')
    .replaceAll('    ', '  ');

/** The report for a built package. */
export function apiReport(root) {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const entries = Object.entries(exports).filter(([, target]) => target.types);
  const program = ts.createProgram(
    entries.map(([, { types }]) => join(root, types)),
    { module: ts.ModuleKind.NodeNext, noLib: true, types: [] },
  );
  const checker = program.getTypeChecker();
  const original = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const ownFolder = `${join(root, 'dist').replaceAll(sep, '/')}/`;
  const declarations = (symbol) =>
    (symbol.declarations ?? []).filter(
      (node) => node.parent && isTopLevel(node) && node.getSourceFile().fileName.startsWith(ownFolder),
    );
  const section = (title, symbols) => {
    const spelt = symbols.map((symbol) => `${symbol.name}\0${declarations(symbol).map(print).join('\n')}`);
    return [`// ${title}`, ...spelt.sort().map((text) => text.split('\0')[1])].join('\n\n');
  };

  const exported = entries.map(([name, { types }]) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(join(root, types)));
    return [`stemma${name.slice(1)}`, checker.getExportsOfModule(module).map(original)];
  });
  const reached = new Set(exported.flatMap(([, symbols]) => symbols));
  const exportCount = reached.size;
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol && declarations(original(symbol)).length > 0) reached.add(original(symbol));
    ts.forEachChild(node, visit);
  };
  for (const symbol of reached) declarations(symbol).forEach(visit);

  return `${[
    '// The public interface. `npm run docs` writes this file. Nothing that a release has had may go or change.',
    ...exported.map(([name, symbols]) => section(`Exported by ${name}`, symbols)),
    section('Not exported, but named above', [...reached].slice(exportCount)),
  ].join('\n\n')}\n`;
}
