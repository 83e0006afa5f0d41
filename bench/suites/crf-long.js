// Sequence tagging beside the peers that take minutes: Tribuo, and CRFsuite's L-BFGS on the default features.
import { crfsuite, printBeside, tasks, tribuoCrf } from '../peers/tagging/contenders.js';

const { templates, chunks, names } = tasks;
printBeside(templates, [tribuoCrf(templates)]);
for (const task of [chunks, names]) printBeside(task, [crfsuite(task, 'lbfgs')]);
